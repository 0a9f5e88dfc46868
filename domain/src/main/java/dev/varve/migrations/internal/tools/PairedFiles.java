package dev.varve.migrations.internal.tools;

import dev.varve.migrations.internal.SqlScript;
import dev.varve.ports.spi.sql.Dialect;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** golang-migrate and sqlx: {@code 1_name.up.sql} beside {@code 1_name.down.sql}, by number. */
final class PairedFiles implements MigrationTool {
  private static final Pattern UP = Pattern.compile("(?i)[^/]+\\.up\\.sql");
  private static final Pattern OWN_BEGIN =
      Pattern.compile(
          "(?im)(?:^|;)\\h*+BEGIN(?:\\h++(?:DEFERRED|IMMEDIATE|EXCLUSIVE|TRANSACTION))*+\\h*+;");

  @Override
  public boolean recognizes(FolderListing folder) {
    return !folder.sql(UP).isEmpty() && !folder.numbered().isEmpty();
  }

  @Override
  public List<String> order(FolderListing folder) {
    return folder.numbered();
  }

  /**
   * On SQLite golang-migrate opens a transaction, unless its URL has {@code x-no-tx-wrap}: a file
   * with its own BEGIN shows that. On PostgreSQL it sends a file whole, which makes several
   * statements one transaction.
   */
  @Override
  public Optional<ToolTransaction> transaction(FolderListing folder, String path) {
    boolean several = SqlScript.of(folder.read(path), Dialect.POSTGRESQL).statements().size() > 1;
    return several && !folder.hasMarker(OWN_BEGIN)
        ? Optional.of(
            new ToolTransaction(
                "golang-migrate",
                "give the statement a file of its own on PostgreSQL, or on SQLite use x-no-tx-wrap and write BEGIN and COMMIT yourself"))
        : Optional.empty();
  }
}
