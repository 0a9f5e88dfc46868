package dev.varve.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.imports.spi.ImportSource;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.schema.TableSchema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FingerprintOfMeaningTest {
  private static TableSchema schema(String body) {
    String sql = "CREATE TABLE p (id INTEGER PRIMARY KEY, u UNIQUE); CREATE TABLE t " + body;
    try (SqlDatabase scratch =
        SqlEngine.find(Dialect.SQLITE).orElseThrow().scratch(null, ScratchLimits.DEFAULT)) {
      return ImportSource.ofScript(new MigrationFile("t.sql", sql), scratch).schemas().get("t");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          (a INT PRIMARY KEY, b varchar ( 9 ))        | (`b` NVARCHAR(9), [a] integer NOT NULL, PRIMARY KEY ("a"))
          (a UNIQUE, b UNIQUE)                        | (a, b, CONSTRAINT x UNIQUE (b), UNIQUE (A))
          (a CHECK (a>0 and a!=-5))                   | (a, CONSTRAINT c CHECK ((("A") > 0 /* ) */ AND t.a <> - 5)))
          (a CHECK (a IN ('x') OR LENGTH(a)==1))      | (a CHECK ([a] in("x") or length (a) = 1))
          (a CHECK (a not like('x') or a notnull))    | (a CHECK (a NOT LIKE 'x' OR a IS NOT NULL))
          (end CHECK (CASE WHEN end THEN 1 END))      | ("end" CHECK (case when `END` then 1 end))
          (a REFERENCES P)                            | (a, FOREIGN KEY (A) REFERENCES "p" (ID) ON DELETE NO ACTION)
          (a TEXT DEFAULT "", b TEXT DEFAULT x)       | (a TEXT DEFAULT (''), b TEXT DEFAULT 'x')
          (a INT DEFAULT '1', b TEXT DEFAULT 1)       | (a INT DEFAULT +1, b TEXT DEFAULT '1')
          (a BOOLEAN DEFAULT 1, b REAL DEFAULT 1)     | (a BOOL DEFAULT true, b DOUBLE DEFAULT 1.0)
          (a DEFAULT null, b COLLATE binary)          | (a, b)
          (a INT DEFAULT "", b INT DEFAULT "a")       | (a INT DEFAULT '', b INT DEFAULT 'a')
          (a DEFAULT (UNIXEPOCH( )))                  | (a DEFAULT ((unixepoch())))
          (a, b AS (a+1))                             | (a, b GENERATED ALWAYS AS ( "a" + 1 ) VIRTUAL)
          (a); CREATE INDEX i ON t (lower(a) ASC) WHERE a | (a); create index "i" on t(LOWER([A]))where(a)
          (a INT UNIQUE, b CHECK (t.b > 0))           | (z); CREATE TABLE n (b CHECK (b>0), a INT UNIQUE); DROP TABLE t; ALTER TABLE n RENAME TO t
          """)
  void spellingDoesNotCount(String one, String other) {
    assertThat(schema(one)).isEqualTo(schema(other));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          (a VARCHAR(9))                              | (a VARCHAR(10))
          (a, b, PRIMARY KEY (a, b))                  | (a, b, PRIMARY KEY (b, a))
          (a CHECK (a = 'X'))                         | (a CHECK (a = 'x'))
          (a CHECK (a = "a"))                         | (a CHECK (a = 'a'))
          (a CHECK ((a + 1) * 2))                     | (a CHECK (a + 1 * 2))
          (a COLLATE NOCASE)                          | (a)
          (a DEFAULT 1)                               | (a DEFAULT '1')
          (a TEXT DEFAULT CURRENT_TIME)               | (a TEXT DEFAULT 'CURRENT_TIME')
          (a INTEGER PRIMARY KEY AUTOINCREMENT)       | (a INTEGER PRIMARY KEY)
          (a REFERENCES p)                            | (a REFERENCES p (u))
          (a REFERENCES p DEFERRABLE INITIALLY DEFERRED, b REFERENCES p) | (a REFERENCES p, b REFERENCES p DEFERRABLE INITIALLY DEFERRED)
          (a); CREATE INDEX i ON t (a DESC)           | (a); CREATE INDEX i ON t (a)
          (a); CREATE INDEX i ON t (a) WHERE a > 1    | (a); CREATE INDEX i ON t (a) WHERE a > 2
          """)
  void meaningDoes(String one, String other) {
    assertThat(schema(one)).isNotEqualTo(schema(other));
  }

  @Test
  void theNormalFormIsPinned() {
    TableSchema found =
        schema(
            """
            (id integer primary key autoincrement, "a b" text collate nocase unique,
              n numeric(5,2) default 1.5 check (cast(n as int)between -1 and abs(n)),
              g as (n||'x'), p references p on delete set null);
            create index down on t (n desc); create index part on t (-n, id) where p is not null""");
    assertThat(found)
        .isEqualTo(
            TableSchema.parse(
                """
                {"name": "t", "primary_key": ["id"],
                 "columns": [{"name": "id", "type": "int64", "default_sql": "AUTOINCREMENT"},
                   {"name": "a b", "type": "text"}, {"name": "n", "type": "decimal(5,2)", "default": "1.50"},
                   {"name": "g", "type": "sql:ANY", "generated_sql": "n || 'x'"}, {"name": "p", "type": "sql:ANY"}],
                 "checks": ["\\"a b\\" COLLATE NOCASE", "CAST(n AS INTEGER) BETWEEN -1 AND abs(n)"],
                 "foreign_keys": ["FOREIGN KEY (p) REFERENCES p (id) ON DELETE SET NULL"],
                 "indexes": [{"name": "down", "columns": ["n"], "expressions": ["n DESC"]},
                   {"name": "part", "expressions": ["-n", "id"], "where_sql": "p IS NOT NULL"},
                   {"name": "t_a b_key", "unique": true, "expressions": ["\\"a b\\" COLLATE NOCASE"]}]}"""));
  }
}
