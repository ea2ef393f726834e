-- A new edition of an extract answers for its rejected rows. One under another name does so only
-- if it brings a row of its own: a mere copy or a graded workbook has mended nothing.
UPDATE rejections AS r SET settled_by = $file_id
FROM editions AS e
WHERE r.kind = 'deeds' AND r.settled_by IS NULL AND r.file_id = e.file_id
    AND coalesce(r.subject, e.market) = e.market
    AND (e.same_name OR e.market IN (SELECT market FROM incoming ANTI JOIN pairs USING (n)))
