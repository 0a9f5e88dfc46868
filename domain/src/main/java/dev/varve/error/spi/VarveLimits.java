package dev.varve.error.spi;

/**
 * The size and count limits on users' rows, schemas and requests. They are the same on every
 * backend.
 */
public final class VarveLimits {
  public static final int MIB = 1 << 20;

  public static final int ROW_BYTES = MIB;
  public static final int KEY_BYTES = 1_500;
  public static final int TRANSACTION_BYTES = 4 * MIB;
  public static final int TRANSACTION_WRITES = 10_000;
  public static final int REQUEST_BYTES = 8 * MIB;
  public static final int SQL_FILE_BYTES = 64 * MIB;
  public static final int SCHEMA_BYTES = MIB;
  public static final int TELEMETRY_RECORD_BYTES = 64 << 10;
  public static final int RULE_SET_BYTES = 4 * MIB;
  public static final int COLUMNS = 1_000;
  public static final int INDEXES = 64;
  public static final int NAME_BYTES = 255;
  public static final int NOTE_BYTES = 4_096;
  public static final int DEPTH = 64;

  /**
   * The names and values within one JSON value: more than a row has room for. It bounds a parsed
   * tree.
   */
  public static final int JSON_PARTS = 600_000;

  public static final int NUMBER_DIGITS = 100;
  public static final int NUMBER_EXPONENT = 400;

  private VarveLimits() {}
}
