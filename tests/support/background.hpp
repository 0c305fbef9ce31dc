// Programs that run beside a test, each under a name, with a folder for them all.
#pragma once

#include "tests/support/testing.hpp"

#include <QProcess>

namespace centipede::test {

/// One that nothing listens on, and that the system does not hand out by itself.
std::uint16_t freePort();

class Background {
public:
    Background() = default;
    Background(const Background&) = delete;
    Background& operator=(const Background&) = delete;
    ~Background();

    [[nodiscard]] QString at(const QString& name) const {
        return (scratch_ / name.toStdString()).c_str();
    }
    QProcess& launch(const QString& name, const QString& program, const QStringList& arguments);
    /// As kill -9 does.
    void kill(const QString& name);
    void signalAll(int number) const;
    /// As systemd does. Returns its exit status.
    int stop(const QString& name);
    [[nodiscard]] int pidOf(const QString& name) const {
        return static_cast<int>(processes_.at(name).processId());
    }
    [[nodiscard]] std::string logOf(const QString& name) const;

private:
    Scratch scratch_;
    std::map<QString, QProcess> processes_;
};

} // namespace centipede::test
