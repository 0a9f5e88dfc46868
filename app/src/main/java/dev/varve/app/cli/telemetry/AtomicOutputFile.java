package dev.varve.app.cli.telemetry;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.FileErrors;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * An output file that is written under a temporary name, and replaces any existing file only once
 * it is complete.
 */
final class AtomicOutputFile implements AutoCloseable {
  private final Path path;
  private final @Nullable Path draft;
  private final Writer out;

  AtomicOutputFile(Path named) {
    try {
      boolean regular = Files.isRegularFile(named);
      path = regular ? named.toRealPath() : named;
      // A pipe or a device is written to, never replaced.
      draft =
          regular || !Files.exists(path)
              ? path.resolveSibling(
                  path.getFileName() + "." + ProcessHandle.current().pid() + ".part")
              : null;
      out =
          draft == null
              ? Files.newBufferedWriter(path)
              : Files.newBufferedWriter(draft, StandardOpenOption.CREATE_NEW);
    } catch (IOException e) {
      throw Errors.invalid("write " + named, FileErrors.reason(e), "Check the path");
    }
  }

  void line(String text) {
    try {
      out.append(text).append('\n');
    } catch (IOException e) {
      throw failed(e);
    }
  }

  void finish() {
    try {
      out.close();
      if (draft != null) {
        Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw failed(e);
    }
  }

  @Override
  public void close() {
    try (out) {
      if (draft != null) {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private VarveException failed(IOException e) {
    return Errors.cannot(
        ErrorCode.UNAVAILABLE, "write " + path, FileErrors.reason(e), "Choose another place");
  }
}
