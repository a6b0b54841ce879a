"""Finding a record, and signing and verifying its documents."""
