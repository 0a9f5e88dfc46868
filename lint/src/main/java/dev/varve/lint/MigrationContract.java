package dev.varve.lint;

import dev.varve.contract.spi.MigrationChecks;
import dev.varve.lint.internal.RuleDescription;
import dev.varve.lint.spi.FolderContract;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import java.nio.file.Path;
import java.util.List;

/**
 * Checks SQL migrations as {@code varve migrations lint} does, with no store and no service.
 * Immutable.
 *
 * <pre>{@code
 * assertEquals(List.of(), MigrationContract.of(Path.of("migrations")).errors());
 * }</pre>
 *
 * <p>What the command prints as a warning, such as a file that is skipped, goes to the {@link
 * System.Logger} named {@code dev.varve.lint}.
 */
public interface MigrationContract {
  /**
   * The contract of a folder of migrations or of one SQL file, with its nearest {@code varve.toml}.
   */
  static MigrationContract of(Path folder) {
    return FolderContract.withDefaults(folder);
  }

  /** Uses this text in place of {@code varve.toml}. Paths in it start at the folder. */
  MigrationContract settings(String toml);

  /** Checks only these rules and groups, even if the settings disable them. */
  MigrationContract only(List<String> rulesOrGroups);

  /**
   * Runs the SQL as PostgreSQL on this throwaway server, as {@code --dev-url} does. Without it,
   * PostgreSQL runs on a temporary server, started from the binaries on the machine.
   */
  MigrationContract devUrl(String url);

  /** Compares with the git branch that the change will be merged into, as {@code --base} does. */
  MigrationContract base(String gitRef);

  /** Reports only the migrations that the {@link #base} lacks, and changes to those that it has. */
  MigrationContract newOnly();

  /**
   * Runs the migrations on a scratch database, and returns the errors and warnings by file and
   * line. A migration that fails is a finding, and those after it are not run.
   *
   * @throws dev.varve.error.VarveException if the folder has no migrations, a setting is wrong, or
   *     no scratch database can be made
   */
  List<MigrationFinding> findings();

  /** The {@link #findings} that make the command fail. */
  default List<MigrationFinding> errors() {
    return findings().stream().filter(finding -> finding.rule().isError()).toList();
  }

  /** Every rule, in the manual's order. */
  static List<MigrationRule> rules() {
    return MigrationChecks.rules().stream().<MigrationRule>map(RuleDescription::of).toList();
  }

  /** What declaring {@code next} would change in a table that has {@code old}, and how safely. */
  static List<SchemaChange> diff(TableSchema old, TableSchema next) {
    return MigrationChecks.diff(old, next);
  }
}
