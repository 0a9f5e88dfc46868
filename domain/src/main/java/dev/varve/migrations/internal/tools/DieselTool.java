package dev.varve.migrations.internal.tools;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Diesel: a folder for each migration, with {@code up.sql} in it. The version is the name up to its
 * first underscore, without dashes, and versions are compared as text.
 */
final class DieselTool implements MigrationTool {
  private static final Pattern UP = Pattern.compile("[^/]+/up\\.sql");

  @Override
  public boolean recognizes(FolderListing folder) {
    return !folder.sql(UP).isEmpty();
  }

  @Override
  public List<String> order(FolderListing folder) {
    return folder.sql(UP).stream().sorted(Comparator.comparing(DieselTool::version)).toList();
  }

  private static String version(String path) {
    return path.split("[_/]", 2)[0].replace("-", "");
  }

  @Override
  public Optional<ToolTransaction> transaction(FolderListing folder, String path) {
    String metadata = path.replace("/up.sql", "/metadata.toml");
    return folder.setting(metadata, "(?m)^\\h*run_in_transaction\\h*=\\h*(false)").isPresent()
        ? Optional.empty()
        : Optional.of(
            new ToolTransaction("Diesel", "put run_in_transaction = false in " + metadata));
  }
}
