package dev.varve.app.cli.store;

import dev.varve.StoreAdmin;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.backup.Transfer;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.FileErrors;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve store import}: restores a backup of a store or of one tenant. */
@Command(
    description =
        "Restore a store's backup into an empty store, or a tenant's into a store that lacks it.",
    footer = "varve store import monday.varve --store sqlite:restored.db")
public final class StoreImportCommand implements CliCommand {
  @Parameters(paramLabel = "FILE", description = "What `store export` wrote; - for standard input.")
  private String file = "";

  @Option(names = "--dry-run", description = "Only check that the file is whole.")
  private boolean dryRun;

  @Override
  public ExitStatus run(CommandContext call) {
    call.settings().refuseServer("import a backup");
    try (SeekableByteChannel backup = open(call)) {
      // All of it is checked first, so that a damaged file changes nothing.
      Transfer held = StoreAdmin.verifyBackup(stream(backup));
      if (!dryRun) {
        try (StoreAdmin store = StoreCommandSupport.open(call, "import a backup");
            ProgressMeter progress = call.notices().progress("Importing", "bytes")) {
          progress.total(held.bytes());
          store.reporting(progress::advance).importFrom(stream(backup));
        }
      }
      String verb = dryRun ? "The backup is whole, and holds " : "Imported ";
      call.out()
          .result(
              TransferResult.of(held),
              TextStyle.GOOD,
              verb + StoreCommandSupport.describe(held) + ".");
      return ExitStatus.DONE;
    } catch (IOException e) {
      throw Errors.invalid("read " + file, FileErrors.reason(e), "Check the path");
    }
  }

  private static InputStream stream(SeekableByteChannel backup) throws IOException {
    return new BufferedInputStream(Channels.newInputStream(backup.position(0)));
  }

  /**
   * Opens the backup. A pipe cannot be read twice, so it is copied to a temporary file that is
   * deleted on close.
   */
  private SeekableByteChannel open(CommandContext call) throws IOException {
    Path path = StoreCommandSupport.path(file, "read");
    if (!file.equals("-") && Files.isRegularFile(path)) {
      return Files.newByteChannel(path);
    }
    try (InputStream pipe =
        file.equals("-") ? call.processContext().in() : Files.newInputStream(path)) {
      SeekableByteChannel kept =
          Files.newByteChannel(
              Files.createTempFile("varve-import", ".tmp"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      try {
        pipe.transferTo(Channels.newOutputStream(kept));
        return kept;
      } catch (IOException e) {
        kept.close();
        throw e;
      }
    }
  }
}
