# Compiles every bundled grammar into this folder: make -C build
SLOVOFORM ?= slovoform
GRAMMARS := $(notdir $(patsubst %/grammar.slovo,%,$(wildcard ../grammars/*/grammar.slovo)))
SOURCES := $(wildcard ../grammars/*/* ../fst/slovoform/*/*.py ../fst/slovoform/*/*.lark)

.PHONY: archives clean
archives: $(GRAMMARS:%=%.far)

%.far: $(SOURCES)
	$(SLOVOFORM) compile ../grammars/$* -o $@

clean:
	rm -f *.far
