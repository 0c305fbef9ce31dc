// A real console window, worked with real input events, and looked at through its pixels.
#pragma once

#include "tests/support/testing.hpp"
#include "ui/workspace.hpp"

#include <QQmlApplicationEngine>
#include <QQuickItem>
#include <QQuickWindow>

namespace centipede::test {

/// Any warning, from QML or from Qt, fails the test that is running.
void failOnWarnings();

class ConsoleDriver {
public:
    /// Its settings and its sites live in `home`.
    explicit ConsoleDriver(const Path& home);

    /// The visible item with that object name; null if there is none.
    [[nodiscard]] QQuickItem* find(const QString& name) const;
    [[nodiscard]] QQuickItem& item(const QString& name) const;
    [[nodiscard]] QString textOf(const QString& name) const;
    [[nodiscard]] QPoint middleOf(const QString& name) const;
    /// Where QtLocation itself puts the position, in the window.
    [[nodiscard]] QPoint pointOf(GeoPoint position) const;
    [[nodiscard]] QPoint pointOfCamera(std::size_t camera);

    void click(QPoint point) const;
    /// It throws if that is a button, and the click does not reach it.
    void click(const QString& name) const;
    void drag(QPoint from, QPoint to, Qt::KeyboardModifiers modifiers = {}) const;
    void type(const QString& text) const;
    /// Types over those lines of the form that is open, and submits it.
    void fillIn(const std::vector<std::pair<QString, QString>>& lines) const;
    /// Types a path into the file dialog that is open, and accepts it.
    void answerDialog(const Path& path) const;
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) const;

    /// Waits until the map has been painted for where it now is.
    [[nodiscard]] QImage look() const;
    [[nodiscard]] maps::MapColours colours() const;
    /// Waits until every camera has sent that much footage since it started.
    bool waitForFootage(Duration length);

    ui::Workspace workspace;
    QQmlApplicationEngine engine;
    QQuickWindow* window;

private:
    /// As a person would, it waits until the item is enabled, scrolls to it, and lets it come to
    /// rest.
    [[nodiscard]] QPoint aimAt(const QString& name) const;
};

/// How many pixels within `reach` of the point are close to the colour.
int pixelsLike(const QImage& image, QPoint at, int reach, const QColor& colour);

/// The mean difference of a colour channel, from 0 to 255, between two pictures made small.
double difference(const QImage& a, const QImage& b);

/// The manual's pictures come from here; see docs/building.md.
void keepPicture(const QImage& image, const QString& name);

} // namespace centipede::test
