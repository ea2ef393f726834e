-- Photographs, pages of attachments and Word templates. A run names its own by their hashes.
CREATE TABLE enclosed_files (
    sha256 VARCHAR NOT NULL,
    content BLOB NOT NULL
);
