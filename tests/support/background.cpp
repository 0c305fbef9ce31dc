#include "tests/support/background.hpp"

#include <QTcpServer>

#include <sys/prctl.h>

#include <csignal>

namespace centipede::test {

std::uint16_t freePort() {
    static auto next =
        static_cast<std::uint16_t>(12'000 + QCoreApplication::applicationPid() % 150 * 100);
    while (!QTcpServer().listen(QHostAddress::LocalHost, ++next)) {
    }
    return next;
}

Background::~Background() {
    for (auto& [name, process] : processes_) {
        kill(name);
    }
}

QProcess& Background::launch(const QString& name, const QString& program,
                             const QStringList& arguments) {
    QProcess& process = processes_[name];
    process.setProcessChannelMode(QProcess::MergedChannels);
    process.setStandardOutputFile(at(name + ".log"), QIODevice::Append);
    process.setUnixProcessParameters(QProcess::UnixProcessFlag::CloseFileDescriptors);
    // A test that crashes leaves nothing running.
    process.setChildProcessModifier([] { ::prctl(PR_SET_PDEATHSIG, SIGKILL); });
    process.start(program, arguments);
    process.waitForStarted();
    return process;
}

void Background::kill(const QString& name) {
    processes_[name].kill();
    processes_[name].waitForFinished();
}

void Background::signalAll(int number) const {
    for (const auto& [name, process] : processes_) {
        if (process.processId() > 0) {
            ::kill(pidOf(name), number);
        }
    }
}

int Background::stop(const QString& name) {
    QProcess& process = processes_[name];
    process.terminate();
    process.waitForFinished();
    return process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1;
}

std::string Background::logOf(const QString& name) const {
    return readFile(at(name + ".log").toStdString(), 64 * mebibyte).value_or("");
}

} // namespace centipede::test
