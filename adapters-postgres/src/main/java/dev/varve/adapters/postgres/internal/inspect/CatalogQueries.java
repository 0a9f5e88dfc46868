package dev.varve.adapters.postgres.internal.inspect;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * The one query of the system catalogs that describes tables. Its parameter {@code $1} holds the
 * lower-case names of the tables to cover, or is null for all. Each row has its {@link Section},
 * the table's id, a position to sort by, and then that section's values as text.
 */
final class CatalogQueries {
  /** The rows of the query that describe one aspect of a table. */
  enum Section {
    TABLE,
    COLUMN,
    INDEX,
    FOREIGN_KEY,
    CHECK,
    TRIGGER,
    POLICY,
    PART
  }

  private static final int MOST_VALUES = 13;

  /** Object ids below 16384 are the server's own. */
  private static final String WITH_TABLES =
      """
      WITH tables AS MATERIALIZED (
        SELECT c.oid, c.relkind, c.relfilenode, c.relrowsecurity, c.relforcerowsecurity,
          format('%I.%I', n.nspname, c.relname) AS reference,
          concat(nullif(n.nspname, 'public') || '.', c.relname) AS name
        FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
        WHERE c.oid >= 16384 AND c.relkind IN ('r', 'p') AND NOT c.relispartition
          AND ($1 IS NULL OR lower(c.relname) = ANY ($1))
          AND NOT starts_with(n.nspname, 'pg_') AND n.nspname <> 'information_schema'
          AND NOT EXISTS (SELECT FROM pg_depend d
            WHERE d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e'))
      """;

  private static final String TABLES =
      select(
          Section.TABLE,
          "0",
          "",
          "t.name",
          "t.reference",
          "t.relfilenode",
          "t.relrowsecurity",
          "t.relforcerowsecurity");

  private static final String COLUMNS =
      select(
          Section.COLUMN,
          "a.attnum",
          """
          JOIN pg_attribute a ON a.attrelid = t.oid JOIN pg_type y ON y.oid = a.atttypid
          LEFT JOIN pg_attrdef d ON d.adrelid = t.oid AND d.adnum = a.attnum
          WHERE a.attnum > 0 AND NOT a.attisdropped""",
          "a.attname",
          """
          CASE y.typtype WHEN 'd' THEN format_type(y.typbasetype, y.typtypmod)
            ELSE format_type(a.atttypid, a.atttypmod) END""",
          "a.attnotnull OR y.typnotnull",
          """
          CASE WHEN a.attgenerated = ''
            THEN coalesce(pg_get_expr(d.adbin, 0), pg_get_expr(y.typdefaultbin, 0)) END""",
          "CASE WHEN a.attgenerated <> '' THEN pg_get_expr(d.adbin, d.adrelid) END",
          collation("a.attcollation"),
          """
          a.attidentity <> '' OR (coalesce(a.attgenerated = '' AND pg_get_expr(d.adbin, 0) LIKE 'nextval(%', false)
            AND EXISTS (SELECT FROM pg_depend o JOIN pg_sequence s ON s.seqrelid = o.objid
              WHERE o.refclassid = 'pg_class'::regclass AND o.refobjid = t.oid
                AND o.refobjsubid = a.attnum AND o.deptype = 'a'))""",
          "a.attnum",
          """
          CASE WHEN y.oid >= 16384 THEN (SELECT string_agg(enumlabel, chr(10) ORDER BY enumsortorder)
            FROM pg_enum WHERE enumtypid = CASE WHEN y.typtype = 'e' THEN y.oid
              ELSE greatest(y.typelem, y.typbasetype) END) END""");

  /** A row for each column of each index; those past the key are the included ones. */
  private static final String INDEXES =
      select(
          Section.INDEX,
          "k",
          """
          JOIN pg_index i ON i.indrelid = t.oid
          JOIN pg_class c ON c.oid = i.indexrelid JOIN pg_am m ON m.oid = c.relam
          CROSS JOIN generate_series(0, i.indnatts - 1) AS k
          LEFT JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum = i.indkey[k]""",
          "c.relname",
          "pg_get_indexdef(c.oid)",
          "i.indisunique",
          "i.indisprimary",
          "pg_get_expr(i.indpred, t.oid)",
          "m.amname",
          "k < i.indnkeyatts",
          "a.attname",
          "coalesce(quote_ident(a.attname), pg_get_indexdef(c.oid, k + 1, false))",
          "coalesce(i.indoption[k], 0)",
          collation("i.indcollation[k]"),
          "SELECT opcname FROM pg_opclass WHERE oid = i.indclass[k] AND NOT opcdefault",
          "i.indisunique AND NOT i.indisprimary AND to_jsonb(i) ->> 'indnullsnotdistinct' = 'true'");

  /** A row for each column of each foreign key. */
  private static final String FOREIGN_KEYS =
      select(
          Section.FOREIGN_KEY,
          "k",
          """
          JOIN pg_constraint f ON f.conrelid = t.oid
          JOIN pg_class p ON p.oid = f.confrelid JOIN pg_namespace n ON n.oid = p.relnamespace
          CROSS JOIN generate_subscripts(f.conkey, 1) AS k
          JOIN pg_attribute own ON own.attrelid = t.oid AND own.attnum = f.conkey[k]
          JOIN pg_attribute other ON other.attrelid = p.oid AND other.attnum = f.confkey[k]
          WHERE f.contype = 'f' AND f.conparentid = 0""",
          "f.conname",
          "own.attname",
          "concat(nullif(n.nspname, 'public') || '.', p.relname)",
          "other.attname",
          "f.confdeltype",
          "f.confupdtype",
          "f.condeferred");

  private static final String CHECKS =
      select(
          Section.CHECK,
          "0",
          "JOIN pg_constraint c ON c.conrelid = t.oid WHERE c.contype IN ('c', 'x')",
          "CASE c.contype WHEN 'c' THEN pg_get_expr(c.conbin, t.oid) ELSE pg_get_constraintdef(c.oid) END");

  /** The labels of an enum are a check on each column that has the type. */
  private static final String ENUM_CHECKS =
      select(
          Section.CHECK,
          "0",
          """
          JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum > 0 AND a.atttypid >= 16384
          JOIN pg_enum e ON e.enumtypid = a.atttypid GROUP BY t.oid, a.attname""",
          "format('%I IN (%s)', a.attname, string_agg(quote_literal(e.enumlabel), ', ' ORDER BY e.enumsortorder))");

  private static final String TRIGGERS =
      select(
          Section.TRIGGER,
          "0",
          "JOIN pg_trigger g ON g.tgrelid = t.oid WHERE NOT g.tgisinternal",
          "g.tgname",
          "pg_get_triggerdef(g.oid)",
          "g.oid",
          "g.tgenabled IN ('O', 'A')");

  /** A row for each role of each policy. */
  private static final String POLICIES =
      select(
          Section.POLICY,
          "0",
          "JOIN pg_policy p ON p.polrelid = t.oid CROSS JOIN unnest(p.polroles) AS r",
          "p.polname",
          "p.polcmd",
          "p.polpermissive",
          "CASE r WHEN 0 THEN 'public' ELSE pg_get_userbyid(r) END",
          "pg_get_expr(p.polqual, t.oid)",
          "pg_get_expr(p.polwithcheck, t.oid)");

  private static final String INDEX_PARTS =
      select(
          Section.PART,
          "0",
          "JOIN pg_index i ON i.indrelid = t.oid JOIN pg_class c ON c.oid = i.indexrelid",
          "c.relname",
          "'INDEX'",
          "c.oid",
          "c.relfilenode",
          "i.indisvalid",
          "''");

  private static final String CONSTRAINT_PARTS =
      select(
          Section.PART,
          "0",
          "JOIN pg_constraint c ON c.conrelid = t.oid WHERE c.contype IN ('c', 'f') AND c.conparentid = 0",
          "c.conname",
          "CASE c.contype WHEN 'c' THEN 'CHECK' ELSE 'FOREIGN_KEY' END",
          "c.oid",
          "0",
          "c.convalidated",
          "pg_get_constraintdef(c.oid)");

  private static final String PARTITIONS =
      select(
          Section.PART,
          "0",
          """
          CROSS JOIN pg_partition_tree(t.oid) AS p JOIN pg_class c ON c.oid = p.relid
          WHERE t.relkind = 'p' AND p.level > 0""",
          "c.relname",
          "'PARTITION'",
          "c.oid",
          "c.relfilenode",
          "true",
          "''");

  static final String ALL =
      WITH_TABLES
          + String.join(
              "\nUNION ALL\n",
              TABLES,
              COLUMNS,
              INDEXES,
              FOREIGN_KEYS,
              CHECKS,
              ENUM_CHECKS,
              TRIGGERS,
              POLICIES,
              INDEX_PARTS,
              CONSTRAINT_PARTS,
              PARTITIONS)
          + "\nORDER BY 3, 4";

  private CatalogQueries() {}

  private static String collation(String id) {
    return "CASE WHEN %1$s NOT IN (0, 100) THEN (SELECT quote_ident(collname) FROM pg_collation WHERE oid = %1$s) END"
        .formatted(id);
  }

  private static String select(Section section, String position, String joins, String... values) {
    List<String> columns = new ArrayList<>();
    Stream.of(values).forEach(value -> columns.add("(" + value + ")::text COLLATE \"C\""));
    columns.addAll(Collections.nCopies(MOST_VALUES - values.length, "NULL::text"));
    return "SELECT '%s', t.oid::text, %s, %s FROM tables t %s"
        .formatted(section, position, String.join(", ", columns), joins);
  }
}
