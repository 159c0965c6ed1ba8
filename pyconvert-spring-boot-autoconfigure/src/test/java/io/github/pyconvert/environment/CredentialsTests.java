package io.github.pyconvert.environment;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CredentialsTests {

    @ParameterizedTest
    @CsvSource({
        "https://me:p@ss@example.invalid/simple, https://****@example.invalid/simple",
        "https://me:pa/ss@example.invalid/simple, https://****@example.invalid/simple",
        "git+https://token@example.invalid/a.git@v1, git+https://****@example.invalid/a.git@v1",
        "url: /a.whl?sig=abc&b=c failed, url: /a.whl?sig=****&b=**** failed",
        "login with hunter22 failed, login with **** failed"
    })
    void hides(String text, String shown) {
        assertThat(new Credentials("https://me:hunter22@example.invalid").hide(text))
                .isEqualTo(shown);
    }
}
