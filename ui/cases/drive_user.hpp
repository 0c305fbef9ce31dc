// Who the console is to the drive. On an emulated site it can be any of the site's users. GUI
// thread.
#pragma once

#include "ui/clerk.hpp"
#include "ui/session.hpp"

namespace centipede::drive {
struct Persona;
}

namespace centipede::ui {

struct DriveLine;

class DriveUser : public Clerk {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(QString name READ name NOTIFY changed)
    Q_PROPERTY(bool switchable READ isSwitchable NOTIFY changed)
    Q_PROPERTY(bool administrator READ isAdministrator NOTIFY peopleChanged)
    /// All of the site's, and all but this one.
    Q_PROPERTY(QStringList people MEMBER people_ NOTIFY peopleChanged)
    Q_PROPERTY(QStringList others READ others NOTIFY peopleChanged)

public:
    explicit DriveUser(Session& session);

    /// These two are for an emulated site.
    Q_INVOKABLE void become(const QString& name);
    Q_INVOKABLE void add(const QString& name);

    [[nodiscard]] QString name() const;
    [[nodiscard]] bool isSwitchable() const { return persona_ && !session_.isLive(); }
    [[nodiscard]] bool isAdministrator() const { return administrator_; }
    [[nodiscard]] QStringList others() const;
    /// Null unless a site is running.
    [[nodiscard]] std::shared_ptr<DriveLine> newLine() const;
    [[nodiscard]] const std::shared_ptr<const drive::Persona>& persona() const { return persona_; }
    [[nodiscard]] Session& session() const { return session_; }

Q_SIGNALS:
    /// Another person, another site, or none.
    void changed();
    void peopleChanged();

private:
    void use(std::shared_ptr<const drive::Persona> persona);
    void listPeople();

    Session& session_;
    std::shared_ptr<const drive::Persona> persona_;
    QStringList people_;
    bool administrator_ = false;
    Worker worker_;
};

} // namespace centipede::ui
