# Makes every bundled grammar's archive, and for each language its exports and data wheel, here.
# make -C build [archives] [exports] [wheels]
# make -C build models DATA=FOLDER fits the context models again; docs/measurements.md names the data.
# The scripts here write the other fitted tables under grammars/. Each says how it is run.
SLOVOFORM ?= slovoform
PYTHON ?= python
GRAMMARS := $(notdir $(patsubst %/grammar.slovo,%,$(wildcard ../grammars/*/grammar.slovo)))
LANGUAGES ?= uk ru
RULES := lemmatize segment inflect
SOURCES := $(shell find ../grammars -type f) $(shell find ../fst/slovoform -name '*.py' -o -name '*.lark')

.PHONY: all archives exports wheels models uk-model ru-model clean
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

# ParlaMint counts three times, so that its conventions prevail over those of the larger BrUK.
PARLAMINT := $(DATA)/treebanks/uk_parlamint-train.conllu
models: uk-model ru-model

uk-model: bruk-train.conllu
	$(SLOVOFORM) train -g uk -o ../grammars/uk/context/context.model --no-score --rounds 8 $< \
	  $(PARLAMINT) $(PARLAMINT) $(PARLAMINT) \
	  --credit "Context model fitted on BrUK, by Starko, Rysin and others" "CC BY-NC-SA 4.0" \
	  --credit "Context model fitted on UD Ukrainian-ParlaMint, by Shvedova and Lukashevskyi" "CC BY-SA 4.0"

ru-model:
	$(SLOVOFORM) train -g ru -o ../grammars/ru/context/context.model --no-score --rounds 8 \
	  $(DATA)/treebanks/ru_taiga-train.conllu $(DATA)/treebanks/ru_poetry-train.conllu \
	  --credit "Context model fitted on UD Russian-Taiga and Russian-Poetry, by Lyashevskaya and others" "CC BY-SA 4.0"

bruk-train.conllu: bruk_to_conllu.py bruk.py
	$(PYTHON) $< $(DATA)/corpora/bruk-train.tsv.gz --lenient >$@

.DELETE_ON_ERROR:

clean:
	rm -rf *.far *.conllu portable wheels $(RULES)
