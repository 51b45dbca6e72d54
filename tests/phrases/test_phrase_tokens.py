"""The units that phrases and names make of the tokenizer's tokens."""

import pytest

from slovoform.phrases.tokens import phrase_units, words_between


@pytest.mark.parametrize(
    ("text", "units"),
    [
        ("ТОВ «Нова пошта» м. Києва", ["ТОВ", "«Нова пошта»", "м.", "Києва"]),
        ("ПАТ «Завод «Арсенал»", ["ПАТ", "«Завод «Арсенал»"]),
        ("клуб «Наш «Дім» тут» Києва", ["клуб", "«Наш «Дім» тут»", "Києва"]),
        ("закон (а (б) в)", ["закон", "(", "а", "(б)", "в", ")"]),
        ('лапка "одна', ["лапка", '"', "одна"]),
        ("площа 2,5 м²?..", ["площа", "2,5", "м²", "?", ".", "."]),
    ],
)
def test_a_quotation_or_an_initial_is_one_unit(text, units):
    found = phrase_units(text)
    assert [unit.text for unit in found] == units
    assert [text[unit.start : unit.end] for unit in found] == units


def test_a_word_of_a_name_runs_up_to_a_space_or_a_separator():
    found = words_between("Ж.-П. Сартр, Квітка–Основ’яненко", {".", ","})
    assert [unit.text for unit in found] == ["Ж", "-П", "Сартр", "Квітка–Основ’яненко"]
