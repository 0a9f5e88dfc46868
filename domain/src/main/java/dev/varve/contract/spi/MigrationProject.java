package dev.varve.contract.spi;

import dev.varve.migrations.internal.tools.HistoryTables;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.migrations.spi.RunSettings;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The input to a lint run: a folder of migrations with its settings, lock file, base branch and
 * pull request body.
 *
 * @param lock null if the folder has none
 * @param base null unless the folder is compared with a branch
 * @param body the text of the pull request; empty if there is none
 */
public record MigrationProject(
    MigrationFolder folder,
    ContractSettings contract,
    @Nullable MigrationLockFile lock,
    @Nullable BaseBranch base,
    String body) {

  /** Fills in the placeholders, and marks what is skipped, in the folder and in its base. */
  public MigrationProject {
    RunSettings run = contract.run();
    folder = folder.with(run);
    base =
        base == null
            ? null
            : new BaseBranch(
                base.ref,
                base.merged.with(run),
                base.latest.with(run),
                base.adopted,
                base.baseline);
  }

  /**
   * The branch that a change will be merged into.
   *
   * @param merged the folder at the merge base
   * @param latest the folder as that branch has it now
   * @param adopted whether the folder had a {@code varve.toml} at the merge base
   * @param baseline the baseline in that file
   */
  public record BaseBranch(
      String ref,
      MigrationFolder merged,
      MigrationFolder latest,
      boolean adopted,
      @Nullable String baseline) {
    /**
     * Whether a migration of this name was merged. A repeatable one is new again when it changes.
     */
    public boolean has(MigrationFile migration) {
      return merged.migrations().stream()
          .anyMatch(
              other ->
                  other.name().equals(migration.name())
                      && (!other.isRepeatable() || other.text().equals(migration.text())));
    }
  }

  /**
   * Whether the project has been through {@code init}, or was set up by hand to the same effect.
   */
  public boolean isAdopted() {
    return contract.baseline() != null || (contract.written() && lock != null);
  }

  public List<MigrationFile> migrations() {
    return folder.migrations();
  }

  /** The files and statements that the settings skip, as {@code FILE} or {@code FILE:LINE}. */
  public List<String> unchecked() {
    return contract.run().unchecked(migrations(), contract.engine().dialect());
  }

  public MigrationProject with(ContractSettings settings) {
    return new MigrationProject(folder, settings, lock, base, body);
  }

  /**
   * Readies an empty scratch database for the first migration, as {@link RunSettings#prepare} does.
   */
  public SqlDatabase prepare(SqlDatabase scratch) {
    List<MigrationFile> byTool = HistoryTables.neededBy(migrations(), folder.layout());
    return contract.run().plus(new RunSettings(byTool, null, Map.of(), List.of())).prepare(scratch);
  }

  public MigrationProject against(@Nullable BaseBranch other, String pullRequest) {
    return new MigrationProject(folder, contract, lock, other, pullRequest);
  }
}
