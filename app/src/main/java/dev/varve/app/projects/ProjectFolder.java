package dev.varve.app.projects;

import dev.varve.app.files.InputFiles;
import dev.varve.app.files.PrivateFiles;
import dev.varve.app.sources.Folders;
import dev.varve.contract.internal.apply.Journal;
import dev.varve.contract.internal.files.Lock;
import dev.varve.contract.internal.files.Locking;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Platform;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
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

/**
 * Reads and writes a folder of migrations on disk, with its lock file and the settings that apply
 * to it.
 */
public final class ProjectFolder {
  private final Path path;
  private final InputFiles files;
  private final Optional<Path> settings;
  private final Optional<Wrangler> wrangler;

  public ProjectFolder(Path path, InputFiles files) {
    if (!Files.isDirectory(path)) {
      String why = Files.exists(path) ? "it is not a folder" : "there is no such folder";
      throw Errors.invalid("read " + path, why, "Name the folder that has the migrations");
    }
    this.path = path;
    this.files = files;
    List<Path> upwards = upwards(path);
    settings =
        upwards.stream()
            .map(folder -> folder.resolve(Contract.FILE))
            .filter(Files::isRegularFile)
            .findFirst();
    wrangler = Wrangler.pointingAt(path, upwards, files);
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
    return wrangler.map(Wrangler::table).orElse(Journal.WRANGLER);
  }

  /** Reads it all. It may hold no migrations. */
  public Project read() {
    Contract defaults = wrangler.isPresent() ? Contract.DEFAULT.on(Platform.D1) : Contract.DEFAULT;
    Contract contract =
        settings.map(file -> ContractFile.read(files.at(file), defaults)).orElse(defaults);
    Path lock = path.resolve(Lock.FILE);
    Lock locked =
        Files.exists(lock) ? new Lock(files.at(lock).readAll(Limits.SQL_FILE_BYTES)) : null;
    return new Project(Folders.read(path, files), contract, locked, null, "");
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
  public void write(Locking locking) {
    Path lock = path.resolve(Lock.FILE);
    Path draft = create("." + Lock.FILE + "." + UUID.randomUUID(), locking.text());
    try {
      Files.move(draft, lock, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw Errors.invalid(
          "write " + lock, PrivateFiles.reason(e), "Check the folder, and remove " + draft);
    }
  }
}
