package dev.varve.lint.spi;

import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.text.FileErrors;
import dev.varve.lint.spi.text.InputFiles;
import dev.varve.migrations.spi.MigrationFolder;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads folders of migrations from the disk. */
public final class MigrationFolderReader {
  private static final int DEPTH = 8;

  private MigrationFolderReader() {}

  /**
   * The folder as its layout has it. It may hold no migrations.
   *
   * @param tool the migration tool's name, or null to detect it
   */
  public static MigrationFolder read(Path folder, InputFiles files, @Nullable String tool) {
    return read(
        list(folder),
        path -> files.at(folder.resolve(path)).readAll(VarveLimits.SQL_FILE_BYTES),
        tool);
  }

  /** The same for files that are kept elsewhere, such as in a git commit. */
  public static MigrationFolder read(
      Collection<String> paths, UnaryOperator<String> text, @Nullable String tool) {
    return MigrationFolder.of(paths, text, tool, new YAMLFactory());
  }

  private static List<String> list(Path folder) {
    List<String> paths = new ArrayList<>();
    try {
      Path root = folder.toRealPath();
      Files.walkFileTree(
          root,
          Set.of(FileVisitOption.FOLLOW_LINKS),
          DEPTH,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes unused) {
              String name = String.valueOf(directory.getFileName());
              boolean foreign = name.startsWith(".") || name.equals("node_modules");
              return foreign && !directory.equals(root)
                  ? FileVisitResult.SKIP_SUBTREE
                  : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
              // A link that leads nowhere is listed, so that a migration cannot go missing unseen.
              if (attributes.isRegularFile() || attributes.isSymbolicLink()) {
                paths.add(root.relativize(file).toString().replace(File.separatorChar, '/'));
              }
              return FileVisitResult.CONTINUE;
            }
          });
    } catch (IOException e) {
      throw Errors.invalid("read the folder " + folder, FileErrors.reason(e), "Check the path");
    }
    return paths;
  }
}
