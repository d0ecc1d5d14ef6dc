"""Takes a file's bytes from the disk."""

import stat
from pathlib import Path

from extractor.errors import DocumentError
from extractor.read.limits import check_file_size


def load_file(path: Path) -> bytes:
    name = str(path)
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise DocumentError(name, "it is a folder, not a file", "这是文件夹，不是文件")
        if not stat.S_ISREG(status.st_mode):
            raise DocumentError(name, "it is a device or a pipe, not a file", "这是设备或管道，不是文件")
        check_file_size(name, status.st_size)
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        raise DocumentError(name, "no such file", "文件不存在") from None
    except PermissionError:
        raise DocumentError(name, "no permission to read the file", "没有读取该文件的权限") from None
    except OSError as error:
        raise DocumentError(name, f"cannot read the file ({error.strerror})", "无法读取该文件") from error
