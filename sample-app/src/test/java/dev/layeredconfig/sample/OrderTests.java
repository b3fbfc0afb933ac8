package dev.layeredconfig.sample;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.test.InMemoryStore;
import dev.layeredconfig.test.StandInStore;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

import static org.assertj.core.api.Assertions.assertThat;

@SpringBootTest(properties = "shop.database.password=${aws-sm@prod/db#password}")
@StandInStore(scheme = "aws-sm", secrets = "prod/db={\"password\": \"test\"}")
class OrderTests {

	@Test
	void followsARotation(@Autowired InMemoryStore store, @Autowired LayeredConfig config) {
		store.put("prod/db", "{\"password\": \"next\"}");
		assertThat(config.reload().changedKeys()).containsExactly("shop.database.password");
	}

}
