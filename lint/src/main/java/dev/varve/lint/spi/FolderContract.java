package dev.varve.lint.spi;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintReport;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.error.spi.Errors;
import dev.varve.lint.MigrationContract;
import dev.varve.lint.MigrationFinding;
import dev.varve.lint.internal.FindingDescription;
import dev.varve.lint.internal.LoggingListener;
import dev.varve.lint.spi.text.InputFiles;
import dev.varve.lint.spi.text.SpellingHints;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The {@link MigrationContract} of a folder on disk. The command line lints through it too, with
 * its own flags and listener, and takes the whole {@link #report} in order to quote the source.
 */
public final class FolderContract implements MigrationContract {
  private final Path path;
  private final InputFiles files;
  private final LintListener listener;
  private SettingFlags flags;
  private ScratchDatabases scratch;
  private List<String> rules = List.of();
  private @Nullable String base;
  private String pullRequest = "";
  private boolean newOnly;

  public FolderContract(
      Path path,
      InputFiles files,
      LintListener listener,
      SettingFlags flags,
      ScratchDatabases scratch) {
    this.path = path;
    this.files = files;
    this.listener = listener;
    this.flags = flags;
    this.scratch = scratch;
  }

  public static FolderContract withDefaults(Path path) {
    LintListener log = new LoggingListener();
    return new FolderContract(
        path,
        new InputFiles(InputStream.nullInputStream(), null, log::warn),
        log,
        SettingFlags.NONE,
        new ScratchDatabases(null, ScratchLimits.DEFAULT));
  }

  @Override
  public FolderContract settings(String toml) {
    return with(copy -> copy.flags = flags.withSettings(toml));
  }

  @Override
  public FolderContract only(List<String> rulesOrGroups) {
    List<String> ids = rulesOrGroups.stream().map(String::strip).toList();
    for (String id : ids) {
      if (!MigrationChecks.ruleIds().contains(id)) {
        throw Errors.invalid(
            "check only " + Errors.quote(id),
            "it is no rule or group",
            SpellingHints.remedy(id, MigrationChecks.ruleIds()));
      }
    }
    return with(copy -> copy.rules = ids);
  }

  @Override
  public FolderContract devUrl(String url) {
    return with(copy -> copy.scratch = new ScratchDatabases(url, scratch.limits()));
  }

  @Override
  public FolderContract base(String gitRef) {
    return with(copy -> copy.base = gitRef);
  }

  @Override
  public FolderContract newOnly() {
    return with(copy -> copy.newOnly = true);
  }

  /** The text of the pull request, which may sign off an edit or hold a checklist. */
  public FolderContract pullRequest(String body) {
    return with(copy -> copy.pullRequest = body);
  }

  private FolderContract with(Consumer<FolderContract> change) {
    FolderContract copy = new FolderContract(path, files, listener, flags, scratch);
    copy.rules = rules;
    copy.base = base;
    copy.pullRequest = pullRequest;
    copy.newOnly = newOnly;
    change.accept(copy);
    return copy;
  }

  @Override
  public List<MigrationFinding> findings() {
    return findingsOf(report()).stream().<MigrationFinding>map(FindingDescription::of).toList();
  }

  /** The findings of a report that this contract asks for. */
  public List<LintFinding> findingsOf(LintReport report) {
    return newOnly ? report.newFindings() : report.findings();
  }

  /** Reads the project and lints it. */
  public LintReport report() {
    return report(read());
  }

  /** Lints a project that has been read already. */
  public LintReport report(MigrationProject read) {
    MigrationProject project = scratch.onEngine(read);
    Supplier<SqlDatabase> databases = scratch.announce(project, listener);
    LintReport report;
    try {
      report =
          listener.withProgress(
              project.migrations().size(),
              done -> MigrationChecks.lint(project, rules, databases, done));
    } catch (SqlDatabaseException failure) {
      throw Errors.cannot(
          Errors.codeOf(failure),
          "check the migrations",
          failure.getMessage(),
          "Check --dev-url, or raise --max-time or --max-memory");
    }
    if (!report.assumedRoles().isEmpty()) {
      listener.note(
          "The migrations assume these roles, which must exist where you apply them: "
              + String.join(", ", report.assumedRoles())
              + ".");
    }
    int unchecked = project.migrations().size() - report.ran() - 1;
    if (unchecked > 0) {
      listener.warn(
          String.format(
              Locale.ROOT,
              "%,d %s not checked, since %s does not run.",
              unchecked,
              unchecked == 1 ? "migration was" : "migrations were",
              project.migrations().get(report.ran()).name()));
    }
    return report;
  }

  private MigrationProject read() {
    boolean oneFile = Files.isRegularFile(path);
    if (base == null && newOnly) {
      throw Errors.invalid(
          "report only new migrations", "there is no branch to compare with", "Give the base too");
    } else if (base != null && oneFile) {
      throw Errors.invalid(
          "compare with " + Errors.quote(base),
          path + " is one file",
          "Name the folder of migrations");
    }
    MigrationProject project =
        oneFile
            ? ProjectFolder.readScript(path, files, flags)
            : new ProjectFolder(path, files, flags).readMigrations(listener);
    return project.against(
        base == null ? null : GitFolderReader.base(path, base, files, project.contract().tool()),
        pullRequest);
  }
}
