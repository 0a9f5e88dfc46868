package dev.varve.migrations.internal.tools;

import dev.varve.migrations.internal.SqlScript;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.ports.spi.sql.Dialect;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * node-pg-migrate: numbered files with {@code -- Up Migration} and {@code -- Down Migration}. SQL
 * before the up marker does not run, and a file with no markers runs whole.
 */
final class NodePgMigrateTool implements MigrationTool {
  private static final Pattern UP = FileSections.marker("[\\h-]*+up\\h+migration");
  private static final Pattern DIRECTION = FileSections.marker("[\\h-]*+(up|down)\\h+migration");

  @Override
  public boolean recognizes(FolderListing folder) {
    return folder.hasMarker(UP);
  }

  @Override
  public String upText(String text, Dialect dialect) {
    String up = FileSections.withoutDown(FileSections.withoutMarkedDown(text), DIRECTION);
    Matcher marker = UP.matcher(up);
    if (!marker.find()) {
      return up;
    }
    // The comments above the marker stay, since they may hold waivers.
    StringBuilder kept = new StringBuilder(up);
    for (SqlStatement skipped :
        SqlScript.of(up.substring(0, marker.start()), dialect).statements()) {
      FileSections.blank(kept, skipped.first().offset(), skipped.end());
    }
    return kept.toString();
  }

  @Override
  public Optional<ToolTransaction> transaction(FolderListing folder, String path) {
    return Optional.of(
        new ToolTransaction(
            "node-pg-migrate", "write the migration in JavaScript, with pgm.noTransaction()"));
  }
}
