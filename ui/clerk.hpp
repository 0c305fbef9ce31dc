// Whatever takes a form that the operator has filled in. GUI thread.
#pragma once

#include <QObject>
#include <QtQml/qqmlregistration.h>

namespace centipede::ui {

class Clerk : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has its kinds")

Q_SIGNALS:
    /// `problem` is empty if it was done.
    void finished(const QString& problem);
};

} // namespace centipede::ui
