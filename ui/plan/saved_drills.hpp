// The drills that are kept with the open plan or site. GUI thread.
#pragma once

#include "ui/drill.hpp"

namespace centipede::ui {

class SavedDrills : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    /// Each has name and detail.
    Q_PROPERTY(QVariantList drills READ drills NOTIFY changed)

public:
    SavedDrills(Session& session, Drill& drill);

    /// Keeps the present attack and seed. Returns what is wrong, if anything.
    Q_INVOKABLE QString save(const QString& name);
    Q_INVOKABLE [[nodiscard]] QString suggestName() const;
    Q_INVOKABLE void replay(int index);
    Q_INVOKABLE void remove(int index);

    [[nodiscard]] QVariantList drills() const;

Q_SIGNALS:
    void changed();

private:
    Session& session_;
    Drill& drill_;
};

} // namespace centipede::ui
