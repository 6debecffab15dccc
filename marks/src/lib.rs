//! Marks into PDF, Office, web, text and media files.
