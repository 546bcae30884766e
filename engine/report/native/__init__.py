"""Charts that Excel, Word and Hangul can edit, written with XlsxWriter."""
