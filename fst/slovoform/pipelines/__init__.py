"""What is built on a compiled archive: explanations, drawings, exports and annotation."""
