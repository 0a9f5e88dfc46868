package dev.varve.adapters.postgres.internal.inspect;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * The two queries of the system catalogs that describe tables. Their parameter {@code $1} holds the
 * lower-case names of the tables to cover, or is null for all. Each row has its {@link Section},
 * the table's id, a position to sort by, and then that section's values as text.
 */
final class CatalogQueries {
  /** The rows of the query that describe one aspect of a table. */
  enum Section {
    TABLE,
    COLUMN,
    INDEX,
    CONSTRAINT,
    TRIGGER,
    POLICY,
    PARTITION
  }

  private static final int MOST_VALUES = 15;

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
          "t.relforcerowsecurity",
          """
          t.relkind = 'p' OR EXISTS (SELECT FROM pg_policy WHERE polrelid = t.oid OFFSET 0)
            OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = t.oid AND NOT tgisinternal OFFSET 0)""");

  /** With a plain join, the planner reads the defaults of all tables for each column. */
  private static final String COLUMNS =
      select(
          Section.COLUMN,
          "a.attnum",
          """
          JOIN pg_attribute a ON a.attrelid = t.oid JOIN pg_type y ON y.oid = a.atttypid
          LEFT JOIN LATERAL (SELECT adbin, adrelid FROM pg_attrdef
            WHERE a.atthasdef AND adrelid = a.attrelid AND adnum = a.attnum OFFSET 0) d ON true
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
          CASE WHEN y.oid >= 16384 THEN array_to_string(ARRAY(SELECT enumlabel
            FROM pg_enum WHERE enumtypid = CASE WHEN y.typtype = 'e' THEN y.oid
              ELSE greatest(y.typelem, y.typbasetype) END ORDER BY enumsortorder), chr(10)) END""",
          // The labels of an enum are a check on each column that has the type.
          """
          CASE y.typtype WHEN 'e' THEN quote_ident(a.attname) || ' IN (' || nullif(array_to_string(ARRAY(
            SELECT quote_literal(enumlabel) FROM pg_enum WHERE enumtypid = y.oid ORDER BY enumsortorder), ', '), '') || ')' END""");

  /**
   * A row for each column of each index; those past the key are the included ones. Only the first
   * has the costly values that describe the whole index.
   */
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
          "CASE k WHEN 0 THEN pg_get_indexdef(c.oid) END",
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
          "k = 0 AND i.indisunique AND NOT i.indisprimary AND to_jsonb(i) ->> 'indnullsnotdistinct' = 'true'",
          "c.oid",
          "c.relfilenode");

  /** A row for each check and exclusion constraint, and for each column of each foreign key. */
  private static final String CONSTRAINTS =
      select(
          Section.CONSTRAINT,
          "k",
          """
          JOIN pg_constraint f ON f.conrelid = t.oid
          CROSS JOIN generate_series(1, coalesce(cardinality(f.confkey), 1)) AS k
          WHERE f.contype IN ('c', 'x') OR (f.contype = 'f' AND f.conparentid = 0)""",
          "f.conname",
          "SELECT attname FROM pg_attribute WHERE attrelid = t.oid AND attnum = f.conkey[k]",
          """
          SELECT concat(nullif(n.nspname, 'public') || '.', p.relname)
          FROM pg_class p JOIN pg_namespace n ON n.oid = p.relnamespace WHERE p.oid = f.confrelid""",
          "SELECT attname FROM pg_attribute WHERE attrelid = f.confrelid AND attnum = f.confkey[k]",
          "f.confdeltype",
          "f.confupdtype",
          "f.condeferred",
          "f.contype",
          "f.oid",
          "f.convalidated",
          "CASE f.contype WHEN 'c' THEN pg_get_expr(f.conbin, t.oid) ELSE pg_get_constraintdef(f.oid) END");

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

  private static final String PARTITIONS =
      select(
          Section.PARTITION,
          "0",
          """
          CROSS JOIN pg_partition_tree(t.oid) AS p JOIN pg_class c ON c.oid = p.relid
          WHERE t.relkind = 'p' AND p.level > 0""",
          "c.relname",
          "c.oid",
          "c.relfilenode");

  /** What most tables have. A table's own row says whether it has anything more. */
  static final String USUAL = union(TABLES, COLUMNS, INDEXES, CONSTRAINTS);

  /** Each part of a query takes time to start even if it finds nothing, so these are apart. */
  static final String RARE = union(TRIGGERS, POLICIES, PARTITIONS);

  private CatalogQueries() {}

  private static String union(String... sections) {
    return WITH_TABLES + String.join("\nUNION ALL\n", sections) + "\nORDER BY 3, 4";
  }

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
