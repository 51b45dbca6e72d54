"""The table from a machine's tags to UD features, and what a new one starts with."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path

from slovoform import features
from slovoform.errors import FeatureError, GrammarError, Problem
from slovoform.features import CLEARED, POS, TAG
from slovoform.io import tables
from slovoform.io.tables import Columns

COLUMNS = ("tag", "features")
SPELLING = re.compile(r"<[^<>]+>|\[[^\[\]]+\]|\+.+|[^+]+\+|@.+@")
_UPOS = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X"

# In each line, the names that Apertium, Giella and Xerox-style grammars have for one meaning.
_COMMON = """
n noun: pos=NOUN; np prop propn: pos=PROPN; v vb vblex verb: pos=VERB; a adj: pos=ADJ
vbser vbhaver vbmod vaux vbdo aux: pos=AUX; adv preadv: pos=ADV; prn pron: pos=PRON
det predet art: pos=DET; num: pos=NUM; pr prep post po postp adp: pos=ADP; cnjcoo cc conj: pos=CCONJ
cnjsub cnjadv cs: pos=SCONJ; ij interj intj: pos=INTJ; part pcle: pos=PART; sym: pos=SYM
sent cm lpar rpar lquot rquot lquest guio apos punct clb: pos=PUNCT; abbr acr: Abbr=Yes
sg sing: Number=Sing; pl plur: Number=Plur; du: Number=Dual; sp: Number=Plur,Sing
m masc msc: Gender=Masc; f fem: Gender=Fem; nt neut neu: Gender=Neut; ut: Gender=Com
mf: Gender=Fem,Masc; ma: Gender=Masc Animacy=Anim; mi: Gender=Masc Animacy=Inan
aa anim: Animacy=Anim; nn inan: Animacy=Inan; an: Animacy=Anim,Inan
nom: Case=Nom; gen: Case=Gen; dat: Case=Dat; acc: Case=Acc; ins: Case=Ins; loc: Case=Loc
voc: Case=Voc; abl: Case=Abl; erg: Case=Erg; abs: Case=Abs; par: Case=Par; ine: Case=Ine
ela: Case=Ela; ill: Case=Ill; ade: Case=Ade; all: Case=All; ess: Case=Ess; tra: Case=Tra
abe: Case=Abe; com: Case=Com; obl: Case=Acc; p1 1p: Person=1; p2 2p: Person=2; p3 3p: Person=3
sg1 1sg: Number=Sing Person=1; sg2 2sg: Number=Sing Person=2; sg3 3sg: Number=Sing Person=3
pl1 1pl: Number=Plur Person=1; pl2 2pl: Number=Plur Person=2; pl3 3pl: Number=Plur Person=3
pres prs: Tense=Pres; past pst prt pret: Tense=Past; fut: Tense=Fut; inf: VerbForm=Inf
ger: VerbForm=Ger; pp pastpart prfprc: Tense=Past VerbForm=Part; imp imprt impv: Mood=Imp
pprs prespart prsprc: Tense=Pres VerbForm=Part; cni cond: Mood=Cnd; pot: Mood=Pot; ind: Mood=Ind
pri: Mood=Ind Tense=Pres; pii: Mood=Ind Tense=Imp; ifi: Mood=Ind Tense=Past
fti: Mood=Ind Tense=Fut; pis: Mood=Sub Tense=Imp; fts: Mood=Sub Tense=Fut
perf: Aspect=Perf; impf: Aspect=Imp; prog: Aspect=Prog; act actv: Voice=Act; pass pasv: Voice=Pass
tv: Subcat=Tran; iv: Subcat=Intr; neg: Polarity=Neg; comp cmpr: Degree=Cmp; sup superl: Degree=Sup
def: Definite=Def; indef: Definite=Ind; dem: PronType=Dem; itg interr: PronType=Int
rel: PronType=Rel; pers: PronType=Prs; ref refl: Reflex=Yes; poss: Poss=Yes; ord: NumType=Ord
card: NumType=Card; ant: NameType=Giv; cog: NameType=Sur; top: NameType=Geo; org: NameType=Com
frm: Polite=Form; prx: Deixis=Prox; dst: Deixis=Remt
"""
# Tags that mean something else in one family of machines, or after a certain other tag.
_EXACT = """
<ind>: Definite=Ind; <prs>: Mood=Sub Tense=Pres; <pos>: Poss=Yes; <np><loc>: NameType=Geo
[Ln] [Lnl] [La]: pos=NOUN; [Ll]: pos=ADJ; [Lt]: pos=VERB; [Ls]: pos=ADV; [Lh]: pos=INTJ
[Lee]: pos=PROPN NameType=Giv; [Les]: pos=PROPN NameType=Sur; [Lep]: pos=PROPN NameType=Geo
[Lem]: pos=PROPN; [Lu] [Lur]: pos=NUM; [Lr]: pos=PRON; [Lc]: pos=CCONJ; [Ld]: pos=ADP
[Lk]: pos=AUX Polarity=Neg; [Lp]: pos=X; [Ny]: Number=Sing; [Nm]: Number=Plur; [Sn]: Case=Nom
[Sg]: Case=Gen; [Sp]: Case=Par; [Ses]: Case=Ess; [Str]: Case=Tra; [Sine]: Case=Ine
[Sela]: Case=Ela; [Sill]: Case=Ill; [Sade]: Case=Ade; [Sabl]: Case=Abl; [Sall]: Case=All
[Sab]: Case=Abe; [Sko]: Case=Com; [Sin]: Case=Ins; [Sak]: Case=Acc; [Ssti]: Derivation=Sti
[Cc]: Degree=Cmp; [Cs]: Degree=Sup; [Tt]: Mood=Ind; [Te]: Mood=Cnd; [Tk]: Mood=Imp; [Tm]: Mood=Pot
[Tn1]: VerbForm=Inf InfForm=1; [Tn2]: VerbForm=Inf InfForm=2; [Tn3]: VerbForm=Inf InfForm=3
[P1]: Person=1; [P2]: Person=2; [P3]: Person=3; [P4]: Voice=Pass; [Ap]: Tense=Pres
[Ai]: Tense=Past; [Fkin]: Clitic=Kin; [Fkaan]: Clitic=Kaan; [Fko]: Clitic=Ko; [Et]: Connegative=Yes
[O1y]: Number[psor]=Sing Person[psor]=1; [O2y]: Number[psor]=Sing Person[psor]=2
[O1m]: Number[psor]=Plur Person[psor]=1; [O2m]: Number[psor]=Plur Person[psor]=2
[O3]: Person[psor]=3; [Rv]: PartForm=Pres Voice=Act; [Ra]: PartForm=Pres Voice=Pass
[Ru]: PartForm=Past Voice=Act; [Rt]: PartForm=Past Voice=Pass; [Rm]: PartForm=Agt
[Re]: PartForm=Neg
"""


def _meanings(listing: str) -> dict[str, str]:
    entries = (entry.split(":") for entry in re.split("[;\n]", listing.strip()))
    return {name: "|".join(items.split()) for names, items in entries for name in names.split()}


def _bare(tag: str) -> str:
    return (tag[1:-1] if tag[0] + tag[-1] in ("<>", "[]", "@@") else tag.strip("+")).strip()


def first_rows(tags: Collection[str]) -> Iterator[tuple[str, str]]:
    """A row for each tag, with no features where none are known."""
    common, exact = _meanings(_COMMON), _meanings(_EXACT)
    for tag in sorted(tags):
        name = _bare(tag)
        # Voikko's [Nm] is not the Nm of any other grammar.
        usual = "" if "[Xp]" in tags else common.get(name.lower(), "")
        if name in _UPOS.split():
            usual = f"{POS}={name}"
        elif match := re.fullmatch(r"(\w+)(?:\.(\w+))?=([^|=\s]+)", name):
            feature = POS if match[1].lower() in (POS, "upos") else match[1]
            usual = feature + (f"[{match[2]}]" if match[2] else "") + f"={match[3]}"
        yield tag, exact.get(tag, usual)
        yield from ((tag + next_, exact[tag + next_]) for next_ in tags if tag + next_ in exact)


def in_usual_order(name: str, values: Collection[str]) -> list[str]:
    """As a grammar book has them: the singular first, the nominative first, and so on."""
    usual = re.findall(rf" {re.escape(name)}=([^\s;]+)", _COMMON)
    return list(dict.fromkeys([*(value for value in usual if value in values), *sorted(values)]))


def kept(tag: str) -> str:
    """The feature of a tag that the table does not map."""
    name = re.sub(r"[|=\s]", "_", _bare(tag)) or "Tag"
    return f"{name.capitalize() if name in (POS, TAG) else name}=Yes"


def read_table(path: Path) -> dict[str, str]:
    """The features of each tag that has any. A tag that is to be dropped has the empty string."""
    meanings, problems, seen = dict[str, str](), list[Problem](), set[str]()
    for place, cells in tables.read_table(path, Columns(COLUMNS)):
        tag, spelt = cells["tag"], "|".join(cells["features"].split())
        if tag in seen:
            problems.append(Problem(place, f"{tag} is listed twice", "Remove one of its rows."))
        seen.add(tag)
        try:
            if any("=" not in item for item in spelt.split("|") if item not in ("", CLEARED)):
                raise FeatureError(f"cannot read the features {spelt!r}")
            if spelt:
                meanings[tag] = features.spell(features.parse(spelt))
        except FeatureError as error:
            hint = "Write them as pos=NOUN|Number=Plur, or _ to drop the tag."
            problems.append(Problem(place, str(error), hint))
    if problems:
        raise GrammarError(problems)
    return meanings
