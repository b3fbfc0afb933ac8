package dev.layeredconfig.scenario;

import java.util.List;

import dev.layeredconfig.Secret;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;

import static org.assertj.core.api.Assertions.assertThat;

class EndlessTypeTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void typeThatNestsWithoutEndBindsAndMasksOnlyItsSecret() {
		this.app.with(Tree.class).yaml("tree: { root.value: shown, guard: {}, pin: hidden }").start();
		assertThat(this.app.config().get(Tree.class).root().value()).isEqualTo("shown");
		assertThat(this.app.config().explain("tree.root.value").secret()).isFalse();
		assertThat(this.app.config().explain("tree.pin").secret()).isTrue();
	}

	@ConfigurationProperties("tree")
	record Tree(Node<String> root, Guard guard, Secret pin) {
	}

	record Guard(Node<Integer> limit) {
	}

	record Node<T>(T value, Node<List<T>> next) {
	}

}
