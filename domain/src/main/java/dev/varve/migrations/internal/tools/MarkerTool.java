package dev.varve.migrations.internal.tools;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The tools that mark a file's up and down sections with comments, and run each file in a
 * transaction unless a comment opts out.
 */
enum MarkerTool implements MigrationTool {
  GOOSE(FileSections.GOOSE, "no\\h+transaction", "goose", "add the line -- +goose NO TRANSACTION"),
  SQL_MIGRATE(
      FileSections.SQL_MIGRATE,
      "up\\b.*\\bnotransaction",
      "sql-migrate",
      "write -- +migrate Up notransaction"),
  DBMATE(
      FileSections.DBMATE,
      "up\\b.*\\btransaction:false",
      "dbmate",
      "write -- migrate:up transaction:false");

  private final Pattern up;
  private final Pattern noTransaction;
  private final String title;
  private final String advice;

  MarkerTool(String prefix, String optOut, String title, String advice) {
    this.title = title;
    this.advice = advice;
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
        : Optional.of(new ToolTransaction(title, advice));
  }
}
