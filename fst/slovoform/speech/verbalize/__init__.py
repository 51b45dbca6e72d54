"""Write out what a voice cannot read: numbers, dates, units and abbreviations."""
