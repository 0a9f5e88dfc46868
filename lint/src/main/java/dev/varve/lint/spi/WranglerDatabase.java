package dev.varve.lint.spi;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.varve.contract.spi.MigrationApplier;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.text.InputFiles;
import dev.varve.lint.spi.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;

/**
 * Searches wrangler config files (JSON or TOML) for the Cloudflare D1 database that uses a given
 * folder of migrations, and holds that database's settings.
 *
 * @param folder the folder of its migrations, relative to the config file
 * @param table the table in which wrangler records applied migrations
 */
record WranglerDatabase(String folder, String table) {
  private static final String DATABASES = "d1_databases";

  /** Looks in the folders above the migrations, and in the working directory. */
  static Optional<WranglerDatabase> pointingAt(
      Path migrations, List<Path> upwards, InputFiles files) {
    Set<Path> homes = new LinkedHashSet<>(upwards);
    homes.add(Path.of("").toAbsolutePath());
    for (Path home : homes) {
      for (String name : List.of("wrangler.json", "wrangler.jsonc", "wrangler.toml")) {
        Path config = home.resolve(name);
        for (WranglerDatabase database :
            Files.isRegularFile(config) ? read(files.at(config)) : List.<WranglerDatabase>of()) {
          if (database.isAt(home, migrations)) {
            return Optional.of(database);
          }
        }
      }
    }
    return Optional.empty();
  }

  private boolean isAt(Path home, Path migrations) {
    try {
      return Files.isSameFile(home.resolve(folder), migrations);
    } catch (IOException | InvalidPathException elsewhere) {
      return false;
    }
  }

  /** The databases of every environment. */
  private static List<WranglerDatabase> read(TextFile config) {
    String text = config.readAll(VarveLimits.MIB);
    List<WranglerDatabase> databases = new ArrayList<>();
    if (config.name().endsWith(".toml")) {
      TomlParseResult toml = Toml.parse(text);
      if (toml.hasErrors()) {
        warn(config, toml.errors().get(0).position().line());
      }
      text = toml.toJson();
    }
    JsonFactory json =
        JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();
    try (JsonParser parser = json.createParser(text)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token == JsonToken.START_ARRAY && DATABASES.equals(parser.currentName())) {
          while (parser.nextToken() == JsonToken.START_OBJECT) {
            databases.add(database(parser));
          }
        }
      }
    } catch (JsonProcessingException e) {
      warn(config, e.getLocation() == null ? 1 : e.getLocation().getLineNr());
    } catch (IOException e) {
      throw config.unreadable(e);
    }
    return databases;
  }

  private static WranglerDatabase database(JsonParser parser) throws IOException {
    Map<String, String> members = new HashMap<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      parser.nextToken();
      members.put(name, parser.getText());
      parser.skipChildren();
    }
    return new WranglerDatabase(
        members.getOrDefault("migrations_dir", "migrations"),
        members.getOrDefault("migrations_table", MigrationApplier.WRANGLER_TABLE));
  }

  private static void warn(TextFile config, int line) {
    config.warn(
        "line "
            + line
            + " cannot be read. If these migrations are for D1, set engine = \"d1\" in varve.toml.");
  }
}
