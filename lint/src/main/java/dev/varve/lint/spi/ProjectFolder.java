package dev.varve.lint.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LockFileUpdate;
import dev.varve.contract.spi.MigrationApplier;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.contract.spi.MigrationLockFile;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.text.FileErrors;
import dev.varve.lint.spi.text.InputFiles;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.migrations.spi.RunSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes a folder of migrations on disk, with its lock file and the settings that apply
 * to it.
 */
public final class ProjectFolder {
  private final Path path;
  private final InputFiles files;
  private final SettingFlags flags;
  private final Optional<Path> settings;
  private final Optional<WranglerDatabase> wrangler;

  /** Finds the folder's settings. */
  public ProjectFolder(Path path, InputFiles files, SettingFlags flags) {
    if (!Files.isDirectory(path)) {
      String why = Files.exists(path) ? "it is not a folder" : "there is no such folder";
      throw Errors.invalid("read " + path, why, "Name the folder that has the migrations");
    }
    this.path = path;
    this.files = files;
    this.flags = flags;
    List<Path> upwards = upwards(path);
    settings = nearestSettings(upwards);
    wrangler = WranglerDatabase.pointingAt(path, upwards, files);
  }

  /** Reads one SQL file, such as a schema dump, with the settings of the folder that it is in. */
  public static MigrationProject readScript(Path script, InputFiles files, SettingFlags flags) {
    String name = String.valueOf(script.getFileName());
    MigrationFolder alone =
        MigrationFolder.ofScript(
            name, files.at(script).readAll(VarveLimits.SQL_FILE_BYTES), flags.tool());
    ProjectFolder around = new ProjectFolder(script.resolveSibling("."), files, flags);
    return around.project(
        written -> written.onlyFor(alone.migrations().get(0)), tool -> alone, null);
  }

  /** Reads a script that is in no folder, such as standard input. Only flags give it settings. */
  public static MigrationProject readScript(TextFile script, InputFiles files, SettingFlags flags) {
    MigrationFolder alone =
        MigrationFolder.ofScript(
            script.name(), script.readAll(VarveLimits.SQL_FILE_BYTES), flags.tool());
    ContractSettings contract = flags.over(ContractSettings.DEFAULT, flags.run(Path.of(""), files));
    return new MigrationProject(
        alone,
        flags.engine() == null ? contract.on(contract.detectEngine(alone)) : contract,
        null,
        null,
        "");
  }

  private static Optional<Path> nearestSettings(List<Path> upwards) {
    return upwards.stream()
        .map(folder -> folder.resolve(ContractSettings.FILE))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** The folder and those above it, as far as the root of its repository. */
  private static List<Path> upwards(Path path) {
    List<Path> folders = new ArrayList<>();
    for (Path at = path.toAbsolutePath().normalize();
        at != null;
        at = Files.exists(at.resolve(".git")) ? null : at.getParent()) {
      folders.add(at);
    }
    return folders;
  }

  public Path path() {
    return path;
  }

  /** The nearest {@code varve.toml}. */
  public Optional<Path> settings() {
    return settings;
  }

  /** What wrangler calls the table in which it records this folder's migrations. */
  public String wranglerTable() {
    return wrangler.map(WranglerDatabase::table).orElse(MigrationApplier.WRANGLER_TABLE);
  }

  /** Reads a folder that must have migrations, so that a wrong path cannot pass a check. */
  public MigrationProject readMigrations(LintListener listener) {
    MigrationProject project = read();
    List<String> passedOver = project.folder().passedOver();
    if (project.migrations().isEmpty() && (project.lock() == null || !passedOver.isEmpty())) {
      String hint = passedOver.stream().findFirst().map(file -> ", as that of " + file).orElse("");
      throw Errors.invalid(
          "read " + path,
          "it holds no migrations",
          "Name the folder that has the .sql files" + hint);
    }
    String layout = project.folder().layout().name().toLowerCase(Locale.ROOT);
    for (String file : MigrationChecks.unreportedFiles(project)) {
      listener.warn(file + " is not run: it is no SQL migration of the " + layout + " layout.");
    }
    return project;
  }

  /** Reads it all. It may hold no migrations. */
  public MigrationProject read() {
    Path lock = path.resolve(MigrationLockFile.FILE);
    MigrationLockFile locked =
        Files.exists(lock)
            ? new MigrationLockFile(files.at(lock).readAll(VarveLimits.SQL_FILE_BYTES))
            : null;
    return project(
        written -> written, tool -> MigrationFolderReader.read(path, files, tool), locked);
  }

  /**
   * Combines the defaults, varve.toml and the flags, and detects the engine if none of them gives
   * it.
   *
   * @param narrow leaves out the settings of varve.toml that do not apply
   * @param migrations reads the migrations as the named tool does
   */
  private MigrationProject project(
      UnaryOperator<ContractSettings> narrow,
      Function<@Nullable String, MigrationFolder> migrations,
      @Nullable MigrationLockFile lock) {
    ContractSettings defaults = defaults();
    Optional<ContractFile> file =
        Optional.ofNullable(flags.settings())
            .map(
                text ->
                    new ContractFile(
                        path.resolve(ContractSettings.FILE),
                        files.of("the settings", text.getBytes(UTF_8)),
                        files))
            .or(() -> settings.map(toml -> new ContractFile(toml, files.at(toml), files)));
    ContractSettings written = file.map(toml -> toml.over(defaults, path)).orElse(defaults);
    ContractSettings contract = flags.over(narrow.apply(written), flags.run(path, files));
    MigrationFolder folder = migrations.apply(contract.tool());
    boolean named =
        flags.engine() != null
            || wrangler.isPresent()
            || file.filter(ContractFile::namesEngine).isPresent();
    return new MigrationProject(
        folder, named ? contract : contract.on(contract.detectEngine(folder)), lock, null, "");
  }

  private ContractSettings defaults() {
    if (wrangler.isPresent()) {
      return ContractSettings.DEFAULT.on(TargetEngine.D1);
    }
    Path absolute = path.toAbsolutePath().normalize();
    Path config = absolute.resolveSibling("config.toml");
    boolean readable =
        absolute.endsWith("migrations") && Files.isRegularFile(config) && Files.isReadable(config);
    return ContractSettings.DEFAULT.withRun(
        RunSettings.detect(
            absolute.toString(),
            readable ? files.at(config).readAll(VarveLimits.SQL_FILE_BYTES) : ""));
  }

  /** Writes a file that must not exist yet. */
  public Path create(String name, String text) {
    Path file = path.resolve(name);
    try {
      Files.createDirectories(Objects.requireNonNullElse(file.getParent(), path));
      return Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
    } catch (IOException e) {
      throw Errors.invalid("write " + file, FileErrors.reason(e), "Check the folder");
    }
  }

  /** Writes the lock, whole or not at all. */
  public void write(LockFileUpdate update) {
    Path lock = path.resolve(MigrationLockFile.FILE);
    Path draft = create("." + MigrationLockFile.FILE + "." + UUID.randomUUID(), update.text());
    try {
      Files.move(draft, lock, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw Errors.invalid(
          "write " + lock, FileErrors.reason(e), "Check the folder, and remove " + draft);
    }
  }
}
