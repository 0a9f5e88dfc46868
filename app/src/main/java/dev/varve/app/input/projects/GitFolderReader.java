package dev.varve.app.input.projects;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.input.files.InputFiles;
import dev.varve.app.input.sources.MigrationFolderReader;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.migrations.spi.MigrationFolder;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a folder as git has it at another commit, through the {@code git} command. */
public final class GitFolderReader {
  private final Path folder;
  private final String ref;
  private final @Nullable String tool;

  private GitFolderReader(Path folder, String ref, @Nullable String tool) {
    this.tool = tool;
    this.folder = folder;
    this.ref = ref;
  }

  /**
   * Reads the folder at {@code ref}, and at the merge base of {@code ref} and HEAD if the
   * checkout's history reaches that far.
   */
  public static MigrationProject.BaseBranch base(
      Path folder, String ref, InputFiles files, @Nullable String tool) {
    GitFolderReader git = new GitFolderReader(folder, ref, tool);
    if (git.run("rev-parse", "--git-dir").isEmpty()) {
      throw git.refusal(
          folder + " is in no git repository that this user may read", "Run it in a checkout");
    }
    String latest =
        git.run("rev-parse", "--verify", "--quiet", "--end-of-options", ref + "^{commit}")
            .map(GitFolderReader::line)
            .orElseThrow(
                () ->
                    git.refusal(
                        "git knows no such commit",
                        "Fetch it: in CI, check out with fetch-depth: 0"));
    String fork = git.run("merge-base", latest, "HEAD").map(GitFolderReader::line).orElse(latest);
    Map<String, String> texts = new HashMap<>();
    return new MigrationProject.BaseBranch(
        ref, git.folderAt(fork, texts, files), git.folderAt(latest, texts, files));
  }

  private static String line(byte[] output) {
    return new String(output, UTF_8).strip();
  }

  /** Files that both commits have are read once, into {@code texts} by their object's id. */
  private MigrationFolder folderAt(String commit, Map<String, String> texts, InputFiles files) {
    byte[] listing =
        run("ls-tree", "-r", "-z", commit, "--", ".")
            .orElseThrow(() -> refusal("git cannot list it", "Check the repository"));
    Map<String, String> objects = new HashMap<>();
    for (String entry : new String(listing, UTF_8).split("\0", -1)) {
      String[] fields = entry.split("[ \t]", 4);
      if (fields.length == 4 && fields[1].equals("blob")) {
        objects.put(fields[3], fields[2]);
      }
    }
    Process reader = start("cat-file", "--batch");
    try (OutputStream ask = reader.getOutputStream();
        InputStream answers = reader.getInputStream()) {
      return MigrationFolderReader.read(
          objects.keySet(),
          path ->
              texts.computeIfAbsent(
                  Objects.requireNonNull(objects.get(path)),
                  id ->
                      files
                          .of(ref + ":" + path, object(id, ask, answers))
                          .readAll(VarveLimits.SQL_FILE_BYTES)),
          tool);
    } catch (IOException e) {
      throw failed(e);
    } finally {
      reader.destroy();
    }
  }

  private byte[] object(String id, OutputStream ask, InputStream answers) {
    try {
      ask.write((id + "\n").getBytes(UTF_8));
      ask.flush();
      StringBuilder header = new StringBuilder();
      for (int c = answers.read(); c >= 0 && c != '\n'; c = answers.read()) {
        header.append((char) c);
      }
      String size = header.substring(header.lastIndexOf(" ") + 1);
      if (!size.matches("\\d{1,9}") || Integer.parseInt(size) > VarveLimits.SQL_FILE_BYTES) {
        throw refusal(
            "its object " + id + " is missing, or is too large for a migration",
            "Check the repository");
      }
      byte[] content = answers.readNBytes(Integer.parseInt(size));
      answers.skipNBytes(1);
      return content;
    } catch (IOException e) {
      throw failed(e);
    }
  }

  /** What a command prints, if it succeeds. */
  private Optional<byte[]> run(String... arguments) {
    Process git = start(arguments);
    try (InputStream output = git.getInputStream()) {
      byte[] printed = output.readAllBytes();
      return git.onExit().join().exitValue() == 0 ? Optional.of(printed) : Optional.empty();
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private Process start(String... arguments) {
    List<String> command = Stream.concat(Stream.of("git"), Arrays.stream(arguments)).toList();
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    // A hook sets these relative to the root of the checkout.
    builder.environment().keySet().removeAll(List.of("GIT_DIR", "GIT_WORK_TREE"));
    try {
      return builder.start();
    } catch (IOException e) {
      throw refusal("git cannot be started", "Put it on the PATH");
    }
  }

  private VarveException failed(IOException e) {
    return refusal("git stopped: " + e.getMessage(), "Check the repository");
  }

  private VarveException refusal(String why, String remedy) {
    return Errors.invalid("compare with " + Errors.quote(ref), why, remedy);
  }
}
