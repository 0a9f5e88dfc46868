package dev.varve.migrations.internal.tools;

import dev.varve.migrations.spi.FolderLayout;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The list of migration tools, and the detection of the one that a folder belongs to. */
public final class MigrationTools {
  /** A journal or a changelog is better evidence than names, and names are better than comments. */
  private static final List<FolderLayout> DETECTION_ORDER =
      List.of(
          FolderLayout.LIQUIBASE,
          FolderLayout.FLYWAY,
          FolderLayout.PRISMA,
          FolderLayout.DIESEL,
          FolderLayout.PAIRS,
          FolderLayout.POSTGRATOR,
          FolderLayout.GOOSE,
          FolderLayout.DBMATE,
          FolderLayout.SQL_MIGRATE,
          FolderLayout.DRIZZLE,
          FolderLayout.NODE_PG_MIGRATE,
          FolderLayout.NUMBERED);

  private MigrationTools() {}

  public static MigrationTool of(FolderLayout layout) {
    return switch (layout) {
      case NUMBERED -> new NumberedFiles();
      case FLYWAY -> new FlywayTool();
      case PAIRS -> new PairedFiles();
      case GOOSE -> MarkerTool.GOOSE;
      case DBMATE -> MarkerTool.DBMATE;
      case SQL_MIGRATE -> MarkerTool.SQL_MIGRATE;
      case NODE_PG_MIGRATE -> new NodePgMigrateTool();
      case POSTGRATOR -> new PostgratorTool();
      case PRISMA -> new PrismaTool();
      case DIESEL -> new DieselTool();
      case DRIZZLE -> new DrizzleTool();
      case LIQUIBASE -> new LiquibaseTool();
      case PLAIN -> new PlainFiles();
    };
  }

  /**
   * The tool that runs a folder of this layout.
   *
   * @param name the tool that the user named, if any
   */
  public static MigrationTool of(FolderLayout layout, FolderListing folder, @Nullable String name) {
    boolean numbered = layout == FolderLayout.NUMBERED || layout == FolderLayout.PAIRS;
    SqlxTool sqlx = new SqlxTool();
    return numbered && (name == null ? sqlx.recognizes(folder) : name.equals("sqlx"))
        ? sqlx
        : of(layout);
  }

  /**
   * Chooses a folder's layout.
   *
   * @param stated the layout of the tool that the user named, if any
   */
  public static FolderLayout detect(FolderListing folder, @Nullable FolderLayout stated) {
    if (stated != null) {
      // sqlx has numbered files, with or without a down file for each.
      boolean paired = stated == FolderLayout.NUMBERED && new PairedFiles().recognizes(folder);
      return paired ? FolderLayout.PAIRS : stated;
    } else if (DrizzleTool.hasMetadata(folder)) {
      return FolderLayout.DRIZZLE;
    }
    return DETECTION_ORDER.stream()
        .filter(layout -> of(layout).recognizes(folder))
        .findFirst()
        .orElse(FolderLayout.PLAIN);
  }
}
