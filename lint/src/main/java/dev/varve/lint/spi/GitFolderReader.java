package dev.varve.lint.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.internal.GitCommand;
import dev.varve.lint.spi.text.InputFiles;
import dev.varve.migrations.spi.MigrationFolder;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a folder as git has it at another commit, through the {@code git} command. */
public final class GitFolderReader {
  private final GitCommand git;
  private final String ref;
  private final @Nullable String tool;

  private GitFolderReader(Path folder, String ref, @Nullable String tool) {
    this.tool = tool;
    git = new GitCommand(folder);
    this.ref = ref;
  }

  /**
   * Reads the folder at {@code ref}, and at the merge base of {@code ref} and HEAD if the
   * checkout's history reaches that far.
   */
  public static MigrationProject.BaseBranch base(
      Path folder, String ref, InputFiles files, @Nullable String tool) {
    GitFolderReader reader = new GitFolderReader(folder, ref, tool);
    try {
      return reader.read(files);
    } catch (IOException e) {
      throw reader.refusal("git cannot be run: " + e.getMessage(), "Put it on the PATH");
    }
  }

  private MigrationProject.BaseBranch read(InputFiles files) throws IOException {
    String prefix =
        git.run("rev-parse", "--show-prefix")
            .map(String::strip)
            .orElseThrow(
                () ->
                    refusal(
                        git.folder() + " is in no git repository that this user may read",
                        "Run it in a checkout"));
    String latest =
        git.run("rev-parse", "--verify", "--quiet", "--end-of-options", ref + "^{commit}")
            .map(String::strip)
            .orElseThrow(
                () ->
                    refusal(
                        "git knows no such commit",
                        "Fetch it: in CI, check out with fetch-depth: 0"));
    String fork = git.run("merge-base", latest, "HEAD").map(String::strip).orElse(latest);
    Map<String, String> texts = new HashMap<>();
    Optional<ContractFile> settings = settingsAt(fork, prefix, files);
    return new MigrationProject.BaseBranch(
        ref,
        folderAt(fork, texts, files),
        folderAt(latest, texts, files),
        settings.isPresent(),
        settings.map(ContractFile::baseline).orElse(null));
  }

  /** A commit's nearest varve.toml, from a folder such as {@code db/migrations/} upwards. */
  private Optional<ContractFile> settingsAt(String commit, String folder, InputFiles files)
      throws IOException {
    String path = folder + ContractSettings.FILE;
    Optional<String> text = git.run("cat-file", "blob", commit + ":" + path);
    if (text.isEmpty() && !folder.isEmpty()) {
      return settingsAt(commit, folder.replaceFirst("[^/]+/$", ""), files);
    }
    return text.map(
        toml ->
            new ContractFile(
                Path.of(path), files.of(ref + ":" + path, toml.getBytes(UTF_8)), files));
  }

  /** Files that both commits have are read once, into {@code texts} by their object's id. */
  private MigrationFolder folderAt(String commit, Map<String, String> texts, InputFiles files)
      throws IOException {
    String listing =
        git.run("ls-tree", "-r", "-z", commit, "--", ".")
            .orElseThrow(() -> refusal("git cannot list it", "Check the repository"));
    Map<String, String> objects = new HashMap<>();
    for (String entry : listing.split("\0", -1)) {
      String[] fields = entry.split("[ \t]", 4);
      if (fields.length == 4 && fields[1].equals("blob")) {
        objects.put(fields[3], fields[2]);
      }
    }
    Process reader = git.start("cat-file", "--batch");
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

  private VarveException failed(IOException e) {
    return refusal("git stopped: " + e.getMessage(), "Check the repository");
  }

  private VarveException refusal(String why, String remedy) {
    return Errors.invalid("compare with " + Errors.quote(ref), why, remedy);
  }
}
