// Asks for a file or a folder with the desktop's own dialog. Qt Quick's stand-in for it cannot take
// a typed path or suggest a name, and is unreadable in a dark theme.
#pragma once

#include <QColor>
#include <QObject>
#include <QUrl>
#include <QtQml/qqmlregistration.h>

namespace centipede::ui {

class FileChooser : public QObject {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(Purpose purpose MEMBER purpose_ NOTIFY changed)
    Q_PROPERTY(QString title MEMBER title_ NOTIFY changed)
    Q_PROPERTY(QStringList filters MEMBER filters_ NOTIFY changed)
    /// Where the desktop has no dialog, Qt's own takes its colours from this.
    Q_PROPERTY(QColor surface MEMBER surface_ NOTIFY changed)

public:
    enum class Purpose : quint8 { OpenFile, OpenFolder, SaveFile, OpenFiles };
    Q_ENUM(Purpose)

    using QObject::QObject;

    /// Returns at once. A name typed with no suffix gets the suggestion's.
    Q_INVOKABLE void ask(const QUrl& suggestion = {});

Q_SIGNALS:
    void changed();
    void chosen(const QUrl& url);
    void chosenAll(const QList<QUrl>& urls);

private:
    Purpose purpose_ = Purpose::OpenFile;
    QString title_;
    QStringList filters_;
    QColor surface_;
};

} // namespace centipede::ui
