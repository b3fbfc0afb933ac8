package dev.layeredconfig;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class ArchitectureTests {

	private static final String ROOT = "dev.layeredconfig";

	private static final JavaClasses CLASSES = new ClassFileImporter()
		.withImportOption(new ImportOption.DoNotIncludeTests())
		.importPackages(ROOT);

	/** Each package may use those before it. */
	private static final List<String> PACKAGES = Stream
		.of("", ".annotation", ".spi", ".internal.thread", ".internal.key", ".internal.format", ".internal.source",
				".internal.sops", ".internal.sops.recipients", ".internal.sops.write", ".internal.reference",
				".internal.schema", ".internal.secrecy", ".internal.logging", ".internal.stack", ".internal.written",
				".internal.convert", ".internal.settings", ".internal.load", ".internal.bind", ".internal.check",
				".internal.audit", ".internal.pipeline", ".internal.live", ".internal.report", ".internal.reload",
				".internal.application", ".internal.boot", ".internal.cloud", ".internal.follow", ".internal.command",
				".internal.beans", ".autoconfigure", ".actuate")
		.map(ROOT::concat)
		.toList();

	@Test
	void eachPackageUsesOnlyThoseBeforeIt() {
		assertThat(CLASSES).allSatisfy((type) -> {
			assertThat(PACKAGES).contains(type.getPackageName());
			assertThat(type.getDirectDependenciesFromSelf()).noneMatch((dependency) -> PACKAGES
				.indexOf(dependency.getTargetClass().getPackageName()) > PACKAGES.indexOf(type.getPackageName()));
		});
	}

	@Test
	void topLevelClassesFormNoCycle() {
		SlicesRuleDefinition.slices().assignedFrom(new SliceAssignment() {

			@Override
			public SliceIdentifier getIdentifierOf(JavaClass type) {
				return type.getName().startsWith(ROOT) ? SliceIdentifier.of(type.getName().split("\\$")[0])
						: SliceIdentifier.ignore();
			}

			@Override
			public String getDescription() {
				return "top-level classes";
			}

		}).should().beFreeOfCycles().check(CLASSES);
	}

	@Test
	void noPackageHasMoreThanTwentyFiles() {
		assertThat(CLASSES.stream()
			.filter(JavaClass::isTopLevelClass)
			.collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting())))
			.allSatisfy((name, files) -> assertThat(files).as(name).isLessThanOrEqualTo(20));
	}

	@Test
	void noTwoTopLevelClassesShareAName() {
		assertThat(CLASSES.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName))
			.filteredOn((name) -> !name.equals("package-info"))
			.doesNotHaveDuplicates();
	}

	@Test
	void onlyThePipelineMakesGenerationsAndOnlyTheCommitPublishesThem() {
		assertThat(callers(".internal.pipeline.Generation", "<init>")).containsOnly("Pipeline");
		assertThat(callers(".internal.live.BaseSources", "publish")).containsOnly("CurrentGeneration");
	}

	private static Stream<String> callers(String type, String member) {
		return CLASSES.get(ROOT + type)
			.getAccessesToSelf()
			.stream()
			.filter((access) -> access.getName().equals(member))
			.map((access) -> access.getOriginOwner().getSimpleName());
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
