package dev.varve.adapters.postgres.internal.inspect;

/**
 * Queries of the system catalogs. Each takes whether to cover every table, and else the names of
 * those to cover, and gives the table's id first.
 */
final class CatalogQueries {
  private static final String WITH_TABLES =
      """
      WITH tables AS (
        SELECT c.oid, c.oid::int8 AS id, format('%I.%I', n.nspname, c.relname) AS reference,
          concat(nullif(n.nspname, 'public') || '.', c.relname) AS name
        FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
        WHERE c.relkind IN ('r', 'p') AND NOT c.relispartition
          AND (? OR lower(c.relname) = ANY (?))
          AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
          AND NOT EXISTS (SELECT FROM pg_depend d
            WHERE d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e'))
      """;

  static final String TABLES =
      WITH_TABLES + "SELECT id, name, reference FROM tables ORDER BY name COLLATE \"C\"";

  static final String COLUMNS =
      WITH_TABLES
          + """
          SELECT t.id, a.attname,
            CASE y.typtype WHEN 'd' THEN format_type(y.typbasetype, y.typtypmod)
              ELSE format_type(a.atttypid, a.atttypmod) END,
            a.attnotnull OR y.typnotnull,
            CASE WHEN a.attgenerated = ''
              THEN coalesce(pg_get_expr(d.adbin, d.adrelid), pg_get_expr(y.typdefaultbin, 0)) END,
            CASE WHEN a.attgenerated <> '' THEN pg_get_expr(d.adbin, d.adrelid) END,
            (SELECT quote_ident(collname) FROM pg_collation
              WHERE oid = a.attcollation AND collname <> 'default'),
            a.attidentity <> '' OR (coalesce(pg_get_expr(d.adbin, d.adrelid) LIKE 'nextval(%', false)
              AND EXISTS (SELECT FROM pg_depend o JOIN pg_sequence s ON s.seqrelid = o.objid
                WHERE o.refobjid = t.oid AND o.refobjsubid = a.attnum AND o.deptype = 'a'))
          FROM tables t JOIN pg_attribute a ON a.attrelid = t.oid
          JOIN pg_type y ON y.oid = a.atttypid
          LEFT JOIN pg_attrdef d ON d.adrelid = t.oid AND d.adnum = a.attnum
          WHERE a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum""";

  /** A row for each column of each index; those past the key are the included ones. */
  static final String INDEXES =
      WITH_TABLES
          + """
          SELECT t.id, c.relname, pg_get_indexdef(c.oid), i.indisunique, i.indisprimary,
            pg_get_expr(i.indpred, t.oid), m.amname, k < i.indnkeyatts,
            a.attname, pg_get_indexdef(c.oid, k + 1, false), coalesce(i.indoption[k], 0),
            (SELECT quote_ident(collname) FROM pg_collation
              WHERE oid = i.indcollation[k] AND collname <> 'default'),
            (SELECT opcname FROM pg_opclass WHERE oid = i.indclass[k] AND NOT opcdefault),
            coalesce((to_jsonb(i) ->> 'indnullsnotdistinct')::bool, false)
          FROM tables t JOIN pg_index i ON i.indrelid = t.oid
          JOIN pg_class c ON c.oid = i.indexrelid JOIN pg_am m ON m.oid = c.relam
          CROSS JOIN generate_series(0, i.indnatts - 1) AS k
          LEFT JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum = i.indkey[k]
          ORDER BY c.relname, k""";

  /** A row for each column of each foreign key. */
  static final String FOREIGN_KEYS =
      WITH_TABLES
          + """
          SELECT t.id, f.conname, own.attname,
            concat(nullif(n.nspname, 'public') || '.', p.relname), other.attname,
            f.confdeltype, f.confupdtype, f.condeferred
          FROM tables t JOIN pg_constraint f ON f.conrelid = t.oid
          JOIN pg_class p ON p.oid = f.confrelid JOIN pg_namespace n ON n.oid = p.relnamespace
          CROSS JOIN generate_subscripts(f.conkey, 1) AS k
          JOIN pg_attribute own ON own.attrelid = t.oid AND own.attnum = f.conkey[k]
          JOIN pg_attribute other ON other.attrelid = p.oid AND other.attnum = f.confkey[k]
          WHERE f.contype = 'f' AND f.conparentid = 0 ORDER BY f.conname, k""";

  /** The labels of an enum are a check on each column that has the type. */
  static final String CHECKS =
      WITH_TABLES
          + """
          SELECT t.id, CASE c.contype WHEN 'c' THEN pg_get_expr(c.conbin, t.oid)
            ELSE pg_get_constraintdef(c.oid) END
          FROM tables t JOIN pg_constraint c ON c.conrelid = t.oid WHERE c.contype IN ('c', 'x')
          UNION ALL
          SELECT t.id, format('%I IN (%s)', a.attname,
            string_agg(quote_literal(e.enumlabel), ', ' ORDER BY e.enumsortorder))
          FROM tables t JOIN pg_attribute a ON a.attrelid = t.oid
          JOIN pg_enum e ON e.enumtypid = a.atttypid GROUP BY t.id, a.attname
          ORDER BY 2""";

  static final String TRIGGERS =
      WITH_TABLES
          + """
          SELECT t.id, g.tgname, pg_get_triggerdef(g.oid)
          FROM tables t JOIN pg_trigger g ON g.tgrelid = t.oid
          WHERE NOT g.tgisinternal ORDER BY g.tgname""";

  private CatalogQueries() {}
}
