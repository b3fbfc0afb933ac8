package dev.layeredconfig.internal.source;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.FakeLoadContext;
import dev.layeredconfig.internal.format.SavedAs;
import dev.layeredconfig.spi.Entry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.util.FileSystemUtils;

import static dev.layeredconfig.internal.format.Outcomes.assertRefused;
import static dev.layeredconfig.internal.format.Outcomes.texts;
import static org.assertj.core.api.Assertions.assertThat;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs symbolic links")
class DirLayersTests {

	private final FakeLoadContext context = new FakeLoadContext();

	@TempDir
	Path root;

	@Test
	void textLosesOneFinalLineEndAndNothingElse() throws IOException {
		write("unix", "pw\n");
		write("windows", "pw\r\n");
		write("padded", " pw \n\n");
		write("empty", "");
		Files.write(this.root.resolve("powershell"), SavedAs.POWERSHELL.bytes("pw\n"));
		Files.write(this.root.resolve("notepad"), SavedAs.UTF8_WITH_BOM.bytes("pw"));
		assertThat(texts(load())).isEqualTo(Map.of("unix", "pw", "windows", "pw", "padded", " pw \n", "empty", "",
				"powershell", "pw", "notepad", "pw"));
	}

	@Test
	void bytesAreKeptWholeAndAreNoText() throws IOException {
		Files.write(this.root.resolve("key"), new byte[] { 0, -1, -2, '\n' });
		assertThat(load().get(0).bytes()).containsExactly(0, -1, -2, '\n');
		assertThat(load().get(0).text()).isNull();
	}

	@Test
	void subdirectoriesAreSegmentsAndUpperCaseNamesAreVariables() throws IOException {
		Path file = write("shop/db/password", "${a}");
		write("SHOP_TOKEN", "b");
		write(".hidden", "c");
		assertThat(load()).containsExactly(
				Entry.of("SHOP_TOKEN", new byte[] { 'b' }).asSecret().asVariable().at(this.root + "/SHOP_TOKEN"),
				Entry.of("shop.db.password", Files.readAllBytes(file)).asSecret().at(file.toString()));
		assertThat(this.context.watched).containsExactly(this.root);
	}

	@Test
	void allFilesAreOfOneKubernetesGeneration() throws Exception {
		publish(0);
		Files.createSymbolicLink(this.root.resolve("user"), Path.of("..data/user"));
		Files.createSymbolicLink(this.root.resolve("password"), Path.of("..data/password"));
		for (int first = 1; first < 200; first += 20) {
			int start = first;
			FutureTask<Object> kubelet = new FutureTask<>(() -> {
				for (int generation = start; generation < start + 20; generation++) {
					publish(generation);
				}
				return null;
			});
			new Thread(kubelet).start();
			do {
				Map<String, String> values = texts(load());
				assertThat(values).containsOnlyKeys("user", "password").containsEntry("user", values.get("password"));
			}
			while (!kubelet.isDone());
			kubelet.get();
		}
		assertThat(texts(load())).containsEntry("user", "200");
	}

	@Test
	void onlyAnAbsentDirectoryIsNotFound() throws IOException {
		assertThat(load()).isEmpty();
		assertRefused(Kind.NOT_FOUND, () -> this.context.load(new DirLayers(), this.root.resolve("absent")));
		Path file = write("file", "hunter2");
		assertRefused(Kind.MALFORMED, () -> this.context.load(new DirLayers(), file)).contains("not a directory");
		Files.createSymbolicLink(this.root.resolve("gone"), Path.of("absent"));
		assertRefused(Kind.MALFORMED, this::load).startsWith("gone:").contains("dangling link");
	}

	@Test
	void aDirectoryInAJarIsRead() throws IOException {
		Path jar = this.root.resolve("app.jar");
		try (JarOutputStream stream = new JarOutputStream(Files.newOutputStream(jar))) {
			for (String name : List.of("values/", "values/db/", "values/db/my key", "values/.hidden")) {
				stream.putNextEntry(new JarEntry(name));
				stream.write((name.endsWith("/") ? "" : "pw\n").getBytes(StandardCharsets.UTF_8));
			}
		}
		try (URLClassLoader loader = new URLClassLoader(new URL[] { jar.toUri().toURL() }, null)) {
			this.context.loader = loader;
			assertThat(texts(this.context.load(new DirLayers(), "classpath:/values/")))
				.isEqualTo(Map.of("db.my key", "pw"));
			assertRefused(Kind.NOT_FOUND, () -> this.context.load(new DirLayers(), "classpath:absent"));
			assertRefused(Kind.MALFORMED, () -> this.context.read("classpath:values")).contains("is a directory");
		}
	}

	private void publish(int generation) throws IOException {
		write(".." + generation + "/user", String.valueOf(generation));
		write(".." + generation + "/password", String.valueOf(generation));
		Path link = Files.createSymbolicLink(this.root.resolve("..data_tmp"), Path.of(".." + generation));
		Files.move(link, this.root.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);
		FileSystemUtils.deleteRecursively(this.root.resolve(".." + (generation - 1)));
	}

	private Path write(String name, String text) throws IOException {
		Files.createDirectories(this.root.resolve(name).getParent());
		return Files.writeString(this.root.resolve(name), text);
	}

	private List<Entry> load() {
		return this.context.load(new DirLayers(), this.root);
	}

}
