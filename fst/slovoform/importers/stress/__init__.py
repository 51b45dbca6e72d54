"""Other people's dictionaries of stressed forms."""
