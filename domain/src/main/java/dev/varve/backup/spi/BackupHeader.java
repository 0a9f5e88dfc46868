package dev.varve.backup.spi;

/** The text by which a file is recognised as a backup. */
public final class BackupHeader {
  /** How every backup starts. */
  public static final String MAGIC = "varve-backup\n";

  private BackupHeader() {}
}
