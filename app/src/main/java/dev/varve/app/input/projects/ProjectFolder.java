package dev.varve.app.input.projects;

import dev.varve.app.input.files.InputFiles;
import dev.varve.app.input.files.PrivateFiles;
import dev.varve.app.input.sources.MigrationFolderReader;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LockFileUpdate;
import dev.varve.contract.spi.MigrationApplier;
import dev.varve.contract.spi.MigrationLockFile;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.migrations.spi.MigrationFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes a folder of migrations on disk, with its lock file and the settings that apply
 * to it.
 */
public final class ProjectFolder {
  private final Path path;
  private final InputFiles files;
  private final @Nullable String tool;
  private final Optional<Path> settings;
  private final Optional<WranglerDatabase> wrangler;

  /**
   * Finds the folder's settings.
   *
   * @param tool the migration tool's name, which overrides the settings; or null
   */
  public ProjectFolder(Path path, InputFiles files, @Nullable String tool) {
    if (!Files.isDirectory(path)) {
      String why = Files.exists(path) ? "it is not a folder" : "there is no such folder";
      throw Errors.invalid("read " + path, why, "Name the folder that has the migrations");
    }
    this.path = path;
    this.files = files;
    this.tool = tool;
    List<Path> upwards = upwards(path);
    settings = nearestSettings(upwards);
    wrangler = WranglerDatabase.pointingAt(path, upwards, files);
  }

  /** Reads only a folder's migrations, as the given tool or else that of its settings runs them. */
  public static MigrationFolder readMigrations(Path path, InputFiles files, @Nullable String tool) {
    String chosen =
        tool != null
            ? tool
            : nearestSettings(upwards(path))
                .map(file -> ContractFile.read(files.at(file), ContractSettings.DEFAULT).tool())
                .orElse(null);
    return MigrationFolderReader.read(path, files, chosen);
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

  /** Reads it all. It may hold no migrations. */
  public MigrationProject read() {
    ContractSettings defaults =
        wrangler.isPresent()
            ? ContractSettings.DEFAULT.on(TargetEngine.D1)
            : ContractSettings.DEFAULT;
    ContractSettings contract =
        settings.map(file -> ContractFile.read(files.at(file), defaults)).orElse(defaults);
    if (tool != null) {
      contract = contract.withTool(tool);
    }
    Path lock = path.resolve(MigrationLockFile.FILE);
    MigrationLockFile locked =
        Files.exists(lock)
            ? new MigrationLockFile(files.at(lock).readAll(VarveLimits.SQL_FILE_BYTES))
            : null;
    return new MigrationProject(
        MigrationFolderReader.read(path, files, contract.tool()), contract, locked, null, "");
  }

  /** Writes a file that must not exist yet. */
  public Path create(String name, String text) {
    Path file = path.resolve(name);
    try {
      Files.createDirectories(Objects.requireNonNullElse(file.getParent(), path));
      return Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
    } catch (IOException e) {
      throw Errors.invalid("write " + file, PrivateFiles.reason(e), "Check the folder");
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
          "write " + lock, PrivateFiles.reason(e), "Check the folder, and remove " + draft);
    }
  }
}
