package dev.varve.lint.spi.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;

/** Puts the JDK's file exceptions into words. */
public final class FileErrors {
  private FileErrors() {}

  /** Why a file could not be used, as a phrase. */
  public static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "there is no such file";
    } else if (e instanceof AccessDeniedException) {
      return "permission is denied";
    } else if (e instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    String said = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    return String.valueOf(said).toLowerCase(Locale.ROOT);
  }
}
