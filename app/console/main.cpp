// `centipede-console`: opens the window or, with no display, runs the sample drill unattended.

#include "app/console/unattended.hpp"
#include "app/interrupt.hpp"

#include <QApplication>
#include <QCommandLineParser>
#include <QIcon>
#include <QOpenGLContext>
#include <QQmlApplicationEngine>
#include <QQuickWindow>
#include <QSettings>
#include <QStandardPaths>
#include <QTemporaryDir>

#include <iostream>

namespace centipede {
namespace {

/// Qt takes the first platform that works, so a display that is named but dead is no crash.
void choosePlatform() {
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        QByteArray platforms = qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ? "" : "wayland;";
        platforms += qEnvironmentVariableIsEmpty("DISPLAY") ? "" : "xcb;";
        qputenv("QT_QPA_PLATFORM", platforms + "offscreen");
    }
}

int complain(std::string_view message, int status) {
    std::cerr << "centipede: " << message << '\n';
    return status;
}

int drillUnattended(const QDir& output, const std::stop_token& stop) {
    // It touches neither the user's own sample nor their settings.
    const QTemporaryDir scratch;
    if (!scratch.isValid()) {
        return complain("could not make a temporary folder: " + scratch.errorString().toStdString(),
                        1);
    }
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, scratch.path());
    ui::Workspace workspace(scratch.path().toStdString());
    QQmlApplicationEngine engine;
    QQuickWindow* window = workspace.showIn(engine);
    if (window == nullptr) {
        return complain("the console's window did not load", 1);
    }
    window->resize(1440, 880);
    workspace.session()->openSample(QString::fromUtf8(townSample));
    const Status outcome = runUnattended(workspace, *window, output, stop);
    return outcome ? 0 : complain("the drill failed: " + outcome.error().message, 1);
}

int showConsole(const QString& dataFolder, const QString& site, const std::stop_token& stop) {
    ui::Workspace workspace(dataFolder.toStdString());
    QQmlApplicationEngine engine;
    if (workspace.showIn(engine) == nullptr) {
        return complain("the console's window did not load", 1);
    }
    if (site.startsWith(u"sample:")) {
        workspace.session()->openSample(site.section(u':', 1));
    } else if (!site.isEmpty()) {
        workspace.open(QUrl::fromLocalFile(QFileInfo(site).absoluteFilePath()));
    } else if (workspace.session()->recentFolders().empty() &&
               workspace.editor()->store()->recent().empty()) {
        // Whoever has work of their own gets the welcome view, which lists it.
        workspace.session()->openSample(QString::fromUtf8(townSample));
    }
    const std::stop_callback quit(stop, [] {
        // Not quit, which a window may answer with a question.
        QMetaObject::invokeMethod(qApp, [] { QCoreApplication::exit(); }, Qt::QueuedConnection);
    });
    return QGuiApplication::exec();
}

int run(int count, char** arguments) {
    const std::stop_token stop = stopOnInterrupt();
    choosePlatform();
    const QApplication application(count, arguments);
    QGuiApplication::setOrganizationName("centipede");
    QGuiApplication::setApplicationName("console");
    QGuiApplication::setApplicationDisplayName("Centipede");
    QGuiApplication::setApplicationVersion(CENTIPEDE_VERSION);
    QGuiApplication::setDesktopFileName("org.centipede.Console");
    QGuiApplication::setWindowIcon(QIcon(":/icons/centipede.svg"));
    const QString dataFolder =
        QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/centipede";

    QCommandLineParser parser;
    parser.setApplicationDescription("The operator's console.");
    const QCommandLineOption help = parser.addHelpOption();
    const QCommandLineOption unattended("unattended", "Run the sample drill, print it, and exit.");
    const QCommandLineOption output("output", "Where that drill puts its MP4 and its picture.",
                                    "DIR", dataFolder + "/drill");
    parser.addOptions({unattended, output});
    parser.addPositionalArgument(
        "SITE", "A site's folder, a plan, a camera list, an export, or sample:NAME.", "[SITE]");
    if (!parser.parse(QGuiApplication::arguments())) {
        return complain(parser.errorText().toStdString(), 2);
    }
    if (parser.isSet(help)) {
        parser.showHelp();
    }

    const bool headless = QGuiApplication::platformName() == u"offscreen";
    const QStringList sites = parser.positionalArguments();
    if (sites.size() > 1) {
        return complain("the console opens one site at a time", 2);
    }
    if (headless || !QOpenGLContext().create()) {
        QQuickWindow::setGraphicsApi(QSGRendererInterface::Software);
    }
    if (!headless && !parser.isSet(unattended)) {
        return showConsole(dataFolder, sites.value(0), stop);
    }
    if (!sites.isEmpty()) {
        return complain("opening a site needs a display and someone at it. `centipede emulate` "
                        "runs one with neither",
                        2);
    }
    if (headless) {
        std::cout << "There is no display, so the console runs its drill unattended, on the "
                     "made-up sample town.\n"
                  << std::flush;
    }
    return drillUnattended(parser.value(output), stop);
}

} // namespace
} // namespace centipede

int main(int count, char** arguments) {
    try {
        return centipede::run(count, arguments);
    } catch (const std::exception& error) {
        return centipede::complain(error.what(), 1);
    }
}
