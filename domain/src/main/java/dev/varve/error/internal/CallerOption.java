package dev.varve.error.internal;

import dev.varve.error.spi.OptionSpelling;

/**
 * The options that error messages and lint advice name, with each interface's name for them. No
 * other class in the domain spells out a command-line flag.
 */
public enum CallerOption {
  ALLOW_BREAKING("--allow-breaking", "allow_breaking", "allowBreaking"),
  ALL_ROWS("--all", "\"all\": true", "deleteAll"),
  ALLOW_UNSIGNED("--allow-unsigned", "allow_unsigned", "allowUnsigned"),

  // Options of StoreAdmin and Auditor, which never go through a server.
  CHECKPOINT("--checkpoint", "the argument held"),
  REPLACE("--replace", "replace"),
  SIZE("--size", "treeSize"),
  STORE("--store", "the URL"),
  TENANT("--tenant", "only(name)"),
  TO("--to", "target"),

  // Options that only the command line has, or that a message names within a whole command.
  ACCEPT_GAP("--accept-gap"),
  ALL_TENANTS("--all-tenants"),
  BASE("--base"),
  BODY("--body"),
  CLUSTER("--cluster"),
  DB("--db"),
  DEV_URL("--dev-url"),
  DRY_RUN("--dry-run"),
  EPOCH("--epoch"),
  FORCE("--force"),
  HOME("--home"),
  KEYS("--keys"),
  MARK_APPLIED("--mark-applied"),
  MAX_MEMORY("--max-memory"),
  MAX_TIME("--max-time"),
  PLACEHOLDER("--placeholder"),
  PRINT("--print"),
  ROTATE("--rotate"),
  SINCE_SIZE("--since-size"),
  TABLE("--table"),
  TABLES("--tables"),
  TENANT_COLUMN("--tenant-column"),
  TOOL("--tool"),
  UPDATE("--update");

  private final String flag;
  private final String wireName;
  private final String javaName;

  CallerOption(String flag) {
    this(flag, flag);
  }

  CallerOption(String flag, String javaName) {
    this(flag, javaName, javaName);
  }

  CallerOption(String flag, String wireName, String javaName) {
    this.flag = flag;
    this.wireName = wireName;
    this.javaName = javaName;
  }

  /**
   * The command line's name, for text that only the command line shows or that quotes a command.
   */
  public String flag() {
    return flag;
  }

  /** The name that a caller with this spelling uses. */
  public String in(OptionSpelling spelling) {
    return switch (spelling) {
      case COMMAND_LINE -> flag;
      case WIRE -> wireName;
      case JAVA -> javaName;
    };
  }
}
