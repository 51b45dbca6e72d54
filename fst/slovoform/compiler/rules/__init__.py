"""From morphemes, constraints and rules to the transducer of a rule grammar."""
