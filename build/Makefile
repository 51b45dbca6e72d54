# Makes every bundled grammar's archive, and for each language its exports and data wheel, here.
# make -C build [archives] [exports] [wheels]
SLOVOFORM ?= slovoform
GRAMMARS := $(notdir $(patsubst %/grammar.slovo,%,$(wildcard ../grammars/*/grammar.slovo)))
LANGUAGES ?= uk ru
RULES := lemmatize segment inflect
SOURCES := $(wildcard ../grammars/*/* ../fst/slovoform/*.py ../fst/slovoform/*/*.py ../fst/slovoform/*/*/*.py ../fst/slovoform/*/*/*.lark)

.PHONY: all archives exports wheels clean
all: archives exports wheels
archives: $(GRAMMARS:%=%.far)
exports: $(foreach name,$(LANGUAGES),portable/$(name).far portable/$(name).att $(RULES:%=%/$(name).fst))

wheels: $(LANGUAGES:%=%.far)
	for archive in $^; do $(SLOVOFORM) wheel $$archive -o wheels || exit; done

$(GRAMMARS:%=%.far): %.far: $(SOURCES)
	$(SLOVOFORM) compile ../grammars/$* -o $@

portable/%.far: %.far
	$(SLOVOFORM) export $< -o $@

portable/%.att: %.far
	$(SLOVOFORM) export $< -o $@

.SECONDEXPANSION:
%.fst: $$(*F).far
	$(SLOVOFORM) export $< --rule $(@D) -o $@

clean:
	rm -rf *.far portable wheels $(RULES)
