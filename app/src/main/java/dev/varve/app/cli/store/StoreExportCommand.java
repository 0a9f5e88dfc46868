package dev.varve.app.cli.store;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import dev.varve.StoreAdmin;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.backup.Transfer;
import dev.varve.backup.spi.BackupHeader;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.FileErrors;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code varve store export}: writes a backup of the store or of one tenant. */
@Command(
    description =
        "Write a backup of every tenant, or with --tenant of one, while the service runs.",
    footer = {
      "varve store export monday.varve",
      "varve store export - --tenant acme | gzip > acme.varve.gz"
    })
public final class StoreExportCommand implements CliCommand {
  @Parameters(paramLabel = "FILE", description = "Where to write it; - for standard output.")
  private String file = "";

  @Override
  public ExitStatus run(CommandContext call) {
    if (file.equals("-") && call.processContext().outIsTerminal()) {
      throw Errors.invalid(
          "write a backup to a terminal", "it is not text", "Name a file, or pipe it");
    }
    Transfer done;
    try (StoreAdmin store = StoreCommandSupport.openExisting(call, "export the store");
        ProgressMeter progress = call.notices().progress("Exporting", "bytes")) {
      StoreAdmin reporting = store.reporting(progress::advance);
      done =
          file.equals("-")
              ? reporting.exportTo(new BufferedOutputStream(call.processContext().out()))
              : toFile(reporting, StoreCommandSupport.path(file, "write"));
    } catch (NoSuchFileException e) {
      throw Errors.invalid("write " + file, "its directory does not exist", "Make it first");
    } catch (IOException e) {
      throw Errors.invalid("write " + file, FileErrors.reason(e), "Choose another place");
    }
    if (file.equals("-")) {
      call.notices().note("Exported " + StoreCommandSupport.describe(done) + ".");
    } else {
      call.out()
          .result(
              TransferResult.of(done),
              TextStyle.GOOD,
              "Exported " + StoreCommandSupport.describe(done) + " to " + file + ".");
    }
    return ExitStatus.DONE;
  }

  /** Replaces the file atomically, so that a failure does not destroy the previous backup. */
  private static Transfer toFile(StoreAdmin store, Path path) throws IOException {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      try (OutputStream pipe = new BufferedOutputStream(Files.newOutputStream(path))) {
        return store.exportTo(pipe);
      }
    }
    Path target = Files.exists(path) ? requireBackup(path).toRealPath() : path.toAbsolutePath();
    // Only its owner can read a temporary file, which suits a copy of every row.
    Path draft = Files.createTempFile(requireNonNull(target.getParent()), ".varve-export", ".tmp");
    draft.toFile().deleteOnExit();
    try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
      Transfer done = store.exportTo(new BufferedOutputStream(Channels.newOutputStream(channel)));
      channel.force(true);
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      return done;
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /**
   * Refuses to overwrite a file that is not a backup, so that a mistyped path cannot destroy the
   * store or another file.
   */
  private static Path requireBackup(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      String start = new String(in.readNBytes(BackupHeader.MAGIC.length()), US_ASCII);
      if (!BackupHeader.MAGIC.startsWith(start)) {
        throw Errors.invalid(
            "write " + path, "it exists, and is not a backup", "Choose another name");
      }
      return path;
    }
  }
}
