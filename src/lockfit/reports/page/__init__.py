"""The furniture that every document shares: fonts, text, tables, QR codes, header and footer."""
