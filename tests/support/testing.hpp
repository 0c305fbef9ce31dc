// What every test uses: ways to unwrap results, to wait, and to run seeded properties.
#pragma once

#include "core/base/files.hpp"
#include "core/base/time.hpp"

#include <QTemporaryDir>
#include <QTest>

#include <map>
#include <memory>
#include <source_location>
#include <stdexcept>

namespace centipede::test {

/// The value, or an exception that fails the test with the error's own words.
template <class T>
T must(Result<T> result, std::source_location at = std::source_location::current()) {
    if (!result) {
        const std::string message =
            fmt::format("{}:{}: {}", at.file_name(), at.line(), result.error().message);
        QTest::qFail(message.c_str(), at.file_name(), static_cast<int>(at.line()));
        throw std::runtime_error(message);
    }
    if constexpr (!std::is_void_v<T>) {
        return *std::move(result);
    }
}

template <class T>
std::string messageOf(const Result<T>& result) {
    return result ? "no error" : result.error().message;
}

/// Removed, with all that is in it, at the end.
class Scratch {
public:
    [[nodiscard]] Path path() const { return folder_.path().toStdString(); }
    Path operator/(std::string_view name) const { return path() / name; }

private:
    QTemporaryDir folder_;
};

using TestFactory = std::unique_ptr<QObject> (*)();

inline std::map<std::string, TestFactory>& registeredTests() {
    static std::map<std::string, TestFactory> tests;
    return tests;
}

/// A folder's tests are one program, whose first argument names the class to run.
template <class Test>
struct Registration {
    explicit Registration(const char* name) {
        registeredTests()[name] = []() -> std::unique_ptr<QObject> {
            return std::make_unique<Test>();
        };
    }
};

/// Only ever reached when something is broken.
inline constexpr std::chrono::milliseconds patience = 60s;

} // namespace centipede::test

#define VERIFY_CONTAINS(text, words)                                                               \
    do {                                                                                           \
        const auto searched = std::string(text);                                                   \
        QVERIFY2(searched.contains(words), searched.c_str());                                      \
    } while (false)

#define VERIFY_FAILS(result, words) VERIFY_CONTAINS(centipede::test::messageOf(result), words)
#define VERIFY_SOON(...)                                                                           \
    QVERIFY(QTest::qWaitFor([&] { return __VA_ARGS__; }, centipede::test::patience))
