#include "tests/ui/console_driver.hpp"

#include <QApplication>
#include <QLineEdit>
#include <QPointer>
#include <QRegularExpression>
#include <QSettings>
#include <QSignalSpy>

namespace centipede::test {
namespace {

QQuickItem* findUnder(QQuickItem* root, const QString& name) {
    if (!root->isVisible() || root->objectName() == name) {
        return root->isVisible() ? root : nullptr;
    }
    for (QQuickItem* child : root->childItems()) {
        if (QQuickItem* found = findUnder(child, name)) {
            return found;
        }
    }
    return nullptr;
}

void scrollTo(const QQuickItem& item) {
    for (QQuickItem* around = item.parentItem(); around != nullptr; around = around->parentItem()) {
        if (!around->inherits("QQuickFlickable")) {
            continue;
        }
        const double y = item.mapToItem(around, item.boundingRect().center()).y();
        if (const double by = y - std::clamp(y, 1.0, around->height() - 1); by != 0) {
            around->setProperty("contentY", around->property("contentY").toDouble() + by +
                                                std::copysign(item.height() / 2, by));
        }
    }
}

Path settleIn(const Path& home) {
    QCoreApplication::setOrganizationName("centipede");
    QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, home.c_str());
    return home;
}

} // namespace

void failOnWarnings() {
    QTest::failOnWarning(QRegularExpression("^(?!QStandardPaths)"));
}

ConsoleDriver::ConsoleDriver(const Path& home)
    : workspace(settleIn(home)), window(workspace.showIn(engine)) {
    must(window != nullptr && QTest::qWaitForWindowExposed(window)
             ? Status()
             : fail(Fault::Internal, "the window did not appear"));
    window->setGeometry(0, 0, 1280, 720);
    window->requestActivate();
    must(QTest::qWaitForWindowActive(window) ? Status()
                                             : fail(Fault::Internal, "no keyboard focus"));
}

QQuickItem* ConsoleDriver::find(const QString& name) const {
    return findUnder(window->QQuickWindow::contentItem(), name);
}

QQuickItem& ConsoleDriver::item(const QString& name) const {
    must(QTest::qWaitFor([&] { return find(name) != nullptr; }, patience)
             ? Status()
             : fail(Fault::NotFound, "{} is not on the screen", name.toStdString()));
    return *find(name);
}

QString ConsoleDriver::textOf(const QString& name) const {
    return item(name).property("text").toString();
}

QPoint ConsoleDriver::middleOf(const QString& name) const {
    const QQuickItem& found = item(name);
    // Drawing a frame settles the layout.
    window->grabWindow();
    QCoreApplication::processEvents();
    return found.mapToScene(found.boundingRect().center()).toPoint();
}

QPoint ConsoleDriver::pointOf(GeoPoint position) const {
    QQuickItem& map = item("geoMap");
    QPointF point;
    QMetaObject::invokeMethod(&map, "fromCoordinate", qReturnArg(point),
                              maps::toCoordinate(position), false);
    return map.mapToScene(point).toPoint();
}

QPoint ConsoleDriver::pointOfCamera(std::size_t camera) {
    return pointOf(workspace.session()->fleet().at(camera).position);
}

void ConsoleDriver::click(QPoint point) const {
    QTest::mouseMove(window, point);
    QTest::mouseClick(window, Qt::LeftButton, {}, point);
}

QPoint ConsoleDriver::aimAt(const QString& name) const {
    must(QTest::qWaitFor([&] { return item(name).isEnabled(); }, patience)
             ? Status()
             : fail(Fault::Internal, "{} stays disabled", name.toStdString()));
    QPoint point = middleOf(name);
    for (QPoint before; std::exchange(before, point) != point; point = middleOf(name)) {
        scrollTo(item(name));
        QTest::mouseMove(window, point);
    }
    return point;
}

void ConsoleDriver::click(const QString& name) const {
    const QPoint point = aimAt(name);
    const QPointer<QQuickItem> target = &item(name);
    if (!target->inherits("QQuickAbstractButton")) {
        QTest::mouseClick(window, Qt::LeftButton, {}, point);
        return;
    }
    const QSignalSpy clicks(target.data(), SIGNAL(clicked()));
    QTest::mouseClick(window, Qt::LeftButton, {}, point);
    if (clicks.isEmpty()) {
        // Only a button that was rebuilt, or moved from under the pointer, gets another try.
        must(target.isNull() || middleOf(name) != point
                 ? Status()
                 : fail(Fault::Internal, "{} ignored a click", name.toStdString()));
        click(name);
    }
}

void ConsoleDriver::drag(QPoint from, QPoint to, Qt::KeyboardModifiers modifiers) const {
    QTest::mouseMove(window, from);
    QTest::mousePress(window, Qt::LeftButton, modifiers, from);
    for (int step = 1; step <= 4; ++step) {
        QTest::mouseMove(window, from + (to - from) * step / 4);
    }
    QTest::mouseRelease(window, Qt::LeftButton, modifiers, to);
}

void ConsoleDriver::type(const QString& text) const {
    for (const QChar character : text) {
        QTest::keyClick(window, character.toLatin1());
    }
}

void ConsoleDriver::fillIn(const std::vector<std::pair<QString, QString>>& lines) const {
    for (const auto& [key, text] : lines) {
        click(key + "Line");
        press(Qt::Key_A, Qt::ControlModifier);
        type(text);
    }
    click("goOn");
}

void ConsoleDriver::answerDialog(const Path& path) const {
    must(QTest::qWaitFor([] { return QApplication::activeModalWidget() != nullptr; }, patience)
             ? Status()
             : fail(Fault::NotFound, "no dialog opened"));
    auto* name = QApplication::activeModalWidget()->findChild<QLineEdit*>("fileNameEdit");
    name->setText(path.c_str());
    QTest::keyClick(name, Qt::Key_Return);
    window->requestActivate();
    must(QTest::qWaitForWindowActive(window) ? Status()
                                             : fail(Fault::Internal, "no keyboard focus"));
}

void ConsoleDriver::press(Qt::Key key, Qt::KeyboardModifiers modifiers) const {
    QTest::keyClick(window, key, modifiers);
}

QImage ConsoleDriver::look() const {
    // Off the map, so that no camera's name is showing.
    QTest::mouseMove(window, {30, 572});
    // Drawing a frame settles the layout, which the map then follows.
    window->grabWindow();
    QCoreApplication::processEvents();
    must(QTest::qWaitFor([&] { return item("siteMap").property("settled").toBool(); }, patience)
             ? Status()
             : fail(Fault::Internal, "the map never settled"));
    return window->grabWindow();
}

maps::MapColours ConsoleDriver::colours() const {
    return window->findChild<QQuickItem*>("siteMap")->property("colours").value<maps::MapColours>();
}

bool ConsoleDriver::waitForFootage(Duration length) {
    const ui::Session& session = *workspace.session();
    // A site that has just been reopened still shows the end of its earlier runs.
    const WallTime asked = systemTime();
    const auto enough = [&](const CameraHealth& camera) {
        return camera.recording && camera.head && camera.head->end > asked &&
               camera.head->end - camera.head->runStart >= length;
    };
    return QTest::qWaitFor(
        [&] {
            return session.isRunning() &&
                   std::ranges::all_of(session.view().snapshot.health.cameras, enough);
        },
        3 * patience);
}

int pixelsLike(const QImage& image, QPoint at, int reach, const QColor& colour) {
    int count = 0;
    for (int y = at.y() - reach; y <= at.y() + reach; ++y) {
        for (int x = at.x() - reach; x <= at.x() + reach; ++x) {
            const QColor pixel = image.valid(x, y) ? image.pixelColor(x, y) : QColor();
            const int off = std::abs(pixel.red() - colour.red()) +
                            std::abs(pixel.green() - colour.green()) +
                            std::abs(pixel.blue() - colour.blue());
            count += off < 12 ? 1 : 0;
        }
    }
    return count;
}

double difference(const QImage& a, const QImage& b) {
    const auto small = [](const QImage& image) {
        return image.scaled(64, 36, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
    };
    const QImage left = small(a);
    const QImage right = small(b);
    double total = 0;
    for (int y = 0; y < 36; ++y) {
        for (int x = 0; x < 64; ++x) {
            total += std::abs(qGreen(left.pixel(x, y)) - qGreen(right.pixel(x, y)));
        }
    }
    return total / (64 * 36);
}

void keepPicture(const QImage& image, const QString& name) {
    if (const QString folder = qEnvironmentVariable("CENTIPEDE_PICTURES"); !folder.isEmpty()) {
        QVERIFY(image.save(folder + '/' + name + ".png"));
    }
}

} // namespace centipede::test
