#include "app/service_user.hpp"

#include <grp.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

namespace centipede {

Status becomeServiceUserOf(const Path& folder, const char* user) {
    struct stat facts{};
    passwd account{};
    passwd* found = nullptr;
    std::array<char, 4096> strings{};
    if (::geteuid() != 0 || ::stat(folder.c_str(), &facts) != 0 ||
        ::getpwnam_r(user, &account, strings.data(), strings.size(), &found) != 0 ||
        found == nullptr || account.pw_uid != facts.st_uid) {
        return {};
    }
    if (::initgroups(user, account.pw_gid) != 0 || ::setgid(account.pw_gid) != 0 ||
        ::setuid(account.pw_uid) != 0) {
        return systemFailure("become the owner of", folder);
    }
    return {};
}

} // namespace centipede
