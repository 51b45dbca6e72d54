"""Forms of several words: analytic forms, noun phrases, and agreement with numbers."""
