package dev.varve.app.input.files;

import static java.util.Objects.requireNonNull;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.FileErrors;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.function.Supplier;

/** Creates directories and key files that only their owner can read. */
public final class PrivateFiles {
  private PrivateFiles() {}

  /** Makes the directory if it is missing, and returns it. */
  public static Path directory(Path path) {
    try {
      if (Files.isDirectory(path)) {
        return path;
      }
      if (!path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        return Files.createDirectories(path);
      }
      return Files.createDirectories(
          path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    } catch (IOException e) {
      throw failed("make the directory " + path, e);
    }
  }

  /**
   * The text of a secret, which is made if it is missing. Processes that race all get the same one,
   * and none sees it half written.
   */
  public static String readOrCreate(Path file, Supplier<String> secret) {
    try {
      if (!Files.exists(file)) {
        create(file, secret.get());
      }
      return Files.readString(file);
    } catch (IOException e) {
      throw failed("use the key " + file, e);
    }
  }

  private static void create(Path file, String text) throws IOException {
    // Only its owner can read a temporary file. A hard link, unlike a move, never replaces a file.
    Path draft =
        Files.createTempFile(
            directory(requireNonNull(file.toAbsolutePath().getParent())), "key", ".tmp");
    try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
      Files.writeString(draft, text);
      channel.force(true);
      Files.createLink(file, draft);
    } catch (FileAlreadyExistsException anotherProcessWon) {
      // Its secret is the one to use.
    } finally {
      Files.delete(draft);
    }
  }

  private static VarveException failed(String what, IOException e) {
    return Errors.cannot(
        ErrorCode.UNAVAILABLE, what, FileErrors.reason(e), "Choose another place with --home");
  }
}
