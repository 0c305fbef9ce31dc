// `unit_tests store [Qt Test's arguments]` runs the class registered as "store".

#include "tests/support/testing.hpp"

#include <QApplication>

int main(int count, char** arguments) {
    const auto& tests = centipede::test::registeredTests();
    const auto chosen = tests.find(count > 1 ? arguments[1] : "");
    if (chosen == tests.end()) {
        for (const auto& [name, make] : tests) {
            qInfo("usage: %s %s", arguments[0], name.c_str());
        }
        return 2;
    }
    // The console's tests are given a display; the others need none.
    qputenv("QT_QPA_PLATFORM",
            qEnvironmentVariable("CENTIPEDE_TEST_PLATFORM", "offscreen").toUtf8());
    const QApplication application(count, arguments);
    return QTest::qExec(chosen->second().get(), count - 1, arguments + 1);
}
