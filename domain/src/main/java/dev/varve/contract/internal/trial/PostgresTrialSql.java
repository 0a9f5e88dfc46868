package dev.varve.contract.internal.trial;

/**
 * The SQL of a trial on PostgreSQL. A block leaves its result in a setting, since it can return
 * none.
 */
final class PostgresTrialSql {
  /**
   * Starts the trial. It gives the highest id so far, and the statement that puts every sequence
   * back, since a rollback does not.
   */
  static final String BEGIN =
      """
      BEGIN READ WRITE; SET LOCAL jit = off;
      DO $$ DECLARE sequence regclass; call text; calls text := 'SELECT 1'; BEGIN
        FOR sequence IN SELECT seqrelid FROM pg_sequence s JOIN pg_class c ON c.oid = s.seqrelid
            WHERE pg_has_role(c.relowner, 'USAGE') LOOP
          EXECUTE format('SELECT format($f$; SELECT pg_catalog.setval(%s, %%s, %%L)$f$, last_value, is_called) FROM %s',
            sequence::oid, sequence) INTO call;
          calls := calls || call;
        END LOOP;
        PERFORM set_config('varve.result', calls, true);
      END $$;
      SELECT (SELECT max(oid) FROM pg_class)::text, current_setting('varve.result')""";

  /**
   * Lets made-up values into the tables that a condition on {@code c} chooses. Each check becomes
   * one that always holds, under the same name, and rows that fit no partition get a default one.
   */
  static final String ADMIT_ANY_VALUE =
      """
      DO $$ DECLARE step text; BEGIN
        FOR step IN
          SELECT format('ALTER TABLE %s DROP CONSTRAINT %I; ALTER TABLE %1$s ADD CONSTRAINT %2$I CHECK (true)',
              c.oid::regclass, k.conname)
            FROM pg_class c JOIN pg_constraint k ON k.conrelid = c.oid
            WHERE (CHOSEN) AND k.contype = 'c' AND pg_get_expr(k.conbin, c.oid) <> 'true'
          UNION ALL
          SELECT format('ALTER DOMAIN %s DROP CONSTRAINT %I; ALTER DOMAIN %1$s ADD CONSTRAINT %2$I CHECK (true)',
              contypid::regtype, conname)
            FROM pg_constraint WHERE oid >= 16384 AND contypid <> 0 AND contype = 'c' AND pg_get_expr(conbin, 0) <> 'true'
          UNION ALL
          SELECT format('CREATE TABLE %s.varve_other_%s PARTITION OF %s %s', t.relnamespace::regnamespace,
              t.oid, t.oid::regclass,
              CASE p.partstrat WHEN 'h' THEN 'FOR VALUES WITH (MODULUS 1, REMAINDER 0)' ELSE 'DEFAULT' END)
            FROM pg_partitioned_table p JOIN pg_class t ON t.oid = p.partrelid
            JOIN pg_class c ON c.oid = pg_partition_root(t.oid) WHERE (CHOSEN) AND p.partdefid = 0
        LOOP
          BEGIN EXECUTE step; EXCEPTION WHEN OTHERS THEN NULL; END;
        END LOOP;
      END $$""";

  /**
   * Gives the table, its kind, the row's number, the column and the value of each cell in the
   * chosen tables. It leaves out seed rows that the trial has not written.
   */
  static final String READ =
      """
      DO $$ DECLARE t record; found jsonb; result jsonb := '[]'; BEGIN
        FOR t IN SELECT c.oid::regclass AS reference, c.relkind, c.relpersistence, c.relforcerowsecurity,
              concat(nullif(n.nspname, 'public') || '.', c.relname) AS name
            FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
            WHERE (CHOSEN) AND c.relkind IN ('r', 'p') AND NOT c.relispartition
              AND has_table_privilege(c.oid, 'SELECT') LOOP
          IF t.relforcerowsecurity THEN
            EXECUTE format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', t.reference);
          END IF;
          EXECUTE format('SELECT jsonb_agg(varve_row) FROM (SELECT * FROM %s %s WHERE age(xmin) <= 0 LIMIT 1000) varve_row',
            CASE t.relkind WHEN 'r' THEN 'ONLY' END, t.reference) INTO found;
          result := result || jsonb_build_array(jsonb_build_array(t.name, t.relpersistence, coalesce(found, '[]')));
        END LOOP;
        PERFORM set_config('varve.result', result::text, true);
      END $$;
      SELECT t ->> 0, t ->> 1, r.number, c.key, c.value
      FROM jsonb_array_elements(current_setting('varve.result')::jsonb) AS t
      LEFT JOIN jsonb_array_elements(t -> 2) WITH ORDINALITY AS r (cells, number) ON true
      LEFT JOIN jsonb_each_text(r.cells) AS c ON true""";

  private PostgresTrialSql() {}
}
