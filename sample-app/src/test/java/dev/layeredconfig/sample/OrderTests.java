package dev.layeredconfig.sample;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.test.InMemoryStore;
import dev.layeredconfig.test.StandInStore;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.jdbc.core.simple.JdbcClient;

import static org.assertj.core.api.Assertions.assertThat;

@SpringBootTest(properties = "shop.database.password=${aws-sm@prod/db#password}")
@StandInStore(scheme = "aws-sm", secrets = "prod/db={\"password\": \"test\"}")
class OrderTests {

	@Test
	void followsARotation(@Autowired InMemoryStore store, @Autowired LayeredConfig config,
			@Autowired JdbcClient database) {
		database.sql("alter user shop_app set password 'next'").update();
		store.put("prod/db", "{\"password\": \"next\"}");
		assertThat(config.reload().changedKeys()).contains("shop.database.password");
	}

}
