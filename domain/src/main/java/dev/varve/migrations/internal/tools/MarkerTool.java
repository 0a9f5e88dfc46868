package dev.varve.migrations.internal.tools;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The tools that mark a file's up and down sections with comments, and run each file in a
 * transaction unless a comment opts out.
 */
enum MarkerTool implements MigrationTool {
  GOOSE(
      FileSections.GOOSE,
      "no\\h+transaction",
      new ToolTransaction("goose", "add the line -- +goose NO TRANSACTION")),
  SQL_MIGRATE(
      FileSections.SQL_MIGRATE,
      "up\\b.*\\bnotransaction",
      new ToolTransaction("sql-migrate", "write -- +migrate Up notransaction")),
  DBMATE(
      FileSections.DBMATE,
      "up\\b.*\\btransaction:false",
      new ToolTransaction("dbmate", "write -- migrate:up transaction:false"));

  private final Pattern up;
  private final Pattern noTransaction;
  private final ToolTransaction transaction;

  MarkerTool(String prefix, String optOut, ToolTransaction transaction) {
    this.transaction = transaction;
    up = FileSections.marker(prefix + "up\\b");
    noTransaction = FileSections.marker(prefix + optOut + "\\b");
  }

  @Override
  public boolean recognizes(FolderListing folder) {
    return folder.hasMarker(up);
  }

  /** dbmate compares names, and the others numbers. */
  @Override
  public List<String> order(FolderListing folder) {
    return this == DBMATE
        ? folder.numberedOrAll().stream().sorted().toList()
        : folder.numberedOrAll();
  }

  @Override
  public Optional<ToolTransaction> transaction(FolderListing folder, String path) {
    return noTransaction.matcher(folder.read(path)).find()
        ? Optional.empty()
        : Optional.of(transaction);
  }
}
