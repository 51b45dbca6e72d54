"""The dictionary packages of pymorphy3."""
