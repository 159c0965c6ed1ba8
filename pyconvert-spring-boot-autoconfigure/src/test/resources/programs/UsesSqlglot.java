package generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Consumer;
import org.springframework.context.ApplicationContext;

public class UsesSqlglot implements Consumer<ApplicationContext> {

    @Override
    public void accept(ApplicationContext context) {
        Sqlglot sqlglot = context.getBean(Sqlglot.class);
        assertThat(sqlglot.transpile("SELECT EPOCH_MS(1618088028295)", "duckdb", "hive"))
                .containsExactly("SELECT FROM_UNIXTIME(1618088028295 / POW(10, 3))");
        assertThat(sqlglot.parseOne("SELECT a, b + 1 AS c FROM d")
                        .findAll(Column.class)
                        .map(Expr::aliasOrName))
                .containsExactly("a", "b");
        assertThat(sqlglot.select("*").from("y").where("x = 1").sql()).isEqualTo("SELECT * FROM y WHERE x = 1");
    }
}
