"""Tables, as text or in workbooks: edge tables, bare lists and matrices."""
