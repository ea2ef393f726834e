-- A filing and a table are never summed, even under one name.
SELECT plant, year,
    coalesce(fsum(amount_pln) FILTER (side = 'revenue'), 0) AS revenue_pln,
    coalesce(fsum(amount_pln) FILTER (side = 'expense'), 0) AS operating_expenses_pln,
    revenue_pln - operating_expenses_pln AS net_operating_income_pln,
    list_sort(list_distinct(flatten(list(flags)))) AS flags,
    max(krs) AS krs, max(nip) AS nip, arg_max(file_name, file_id) AS file_name,
    list({
        item: item, side: side, amount_pln: amount_pln, flags: flags,
        file_name: file_name, line: line
    } ORDER BY line, row_id) AS lines
FROM current_statements JOIN files USING (file_id)
WHERE $1 IS NULL OR $1 IN (plant, krs, nip)
GROUP BY plant, year, version, if(version IS NULL, NULL, coalesce(krs, nip))
ORDER BY plant, year, version
