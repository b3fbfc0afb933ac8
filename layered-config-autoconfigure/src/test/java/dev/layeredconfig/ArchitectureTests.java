package dev.layeredconfig;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;
import static java.util.Map.entry;

class ArchitectureTests {

	private static final String ROOT = "dev.layeredconfig";

	private static final JavaClasses CLASSES = new ClassFileImporter()
		.withImportOption(new ImportOption.DoNotIncludeTests())
		.importPackages(ROOT);

	/** What each package may use directly. The arrows are transitive. */
	private static final Map<String, List<String>> ARROWS = Map.ofEntries(entry("", List.of()),
			entry(".annotation", List.of()), entry(".spi", List.of("", ".annotation")),
			entry(".internal.format", List.of(".spi")), entry(".internal.source", List.of(".internal.format")),
			entry(".internal.sops", List.of(".internal.format")),
			entry(".internal.reference", List.of(".internal.format")),
			entry(".internal.stack", List.of(".internal.reference")),
			entry(".internal.schema", List.of("", ".annotation")),
			entry(".internal.bind", List.of(".internal.stack", ".internal.schema")),
			entry(".internal.live", List.of(".internal.bind")), entry(".internal.report", List.of(".internal.schema")));

	static Set<String> packages() {
		return ARROWS.keySet();
	}

	private static Stream<String> reach(String from) {
		return Stream.concat(Stream.of(ROOT + from), ARROWS.get(from).stream().flatMap(ArchitectureTests::reach));
	}

	@ParameterizedTest
	@MethodSource("packages")
	void packageUsesOnlyWhatLiesBelowIt(String name) {
		Set<String> allowed = reach(name).collect(Collectors.toSet());
		ArchRuleDefinition.noClasses()
			.that()
			.resideInAPackage(ROOT + name)
			.should()
			.dependOnClassesThat(DescribedPredicate.describe("lie outside " + allowed,
					(type) -> type.getPackageName().startsWith(ROOT) && !allowed.contains(type.getPackageName())))
			.check(CLASSES);
	}

	@Test
	void everyPackageHasItsPlace() {
		assertThat(CLASSES.stream().map((type) -> type.getPackageName().substring(ROOT.length())).distinct())
			.allMatch((name) -> ARROWS.containsKey(name) || name.equals(".autoconfigure") || name.equals(".actuate"));
	}

	@Test
	void nothingKeepsStaticState() {
		ArchRuleDefinition.fields().that().areStatic().should().beFinal().check(CLASSES);
	}

	@Test
	void extensionsUseOnlyThePublicApi() throws IOException {
		try (Stream<Path> files = Files.walk(Path.of(System.getProperty("project.root"), "extensions"))) {
			assertThat(files.filter((file) -> file.toString().matches(".*src.main.*\\.java"))).isNotEmpty()
				.allSatisfy(
						(file) -> assertThat(file).content(StandardCharsets.UTF_8).doesNotContain(ROOT + ".internal."));
		}
	}

}
