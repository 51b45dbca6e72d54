"""The methods of `Morphology`, by subject. Each checks its arguments, and delegates."""
