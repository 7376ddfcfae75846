@echo off
rem Windows: double-click this file. See docs\install.md.
rem It finds uv and a Python. The rest is in launcher\start.py, which macOS shares.
setlocal
title rmcdp
rem Unlike cd, pushd also takes a network folder.
pushd "%~dp0"

set "problem=Unpack the whole download first: right-click it and choose Extract All. Keep this file in that folder."
if not exist launcher\start.py goto fail
set "problem=rmcdp needs 64-bit Windows, and this is 32-bit Windows."
if "%PROCESSOR_ARCHITECTURE%%PROCESSOR_ARCHITEW6432%"=="x86" goto fail

rem Outside this folder, which may be read-only or on a network.
set "program=%LOCALAPPDATA%\rmcdp-program"
set "python=%program%\starter\Scripts\python.exe"
set "log=%program%\set-up.log"
set "uv_version=0.13.15"
set "PATH=%program%\uv;%program%\uv\bin;%PATH%;%USERPROFILE%\.local\bin"
set "UV_PYTHON_INSTALL_DIR=%program%\python"
rem An office proxy's certificate is among the system's. Older versions of uv know only the second name.
set "UV_SYSTEM_CERTS=1"
set "UV_NATIVE_TLS=1"

if not exist "%program%" mkdir "%program%"
set "problem=rmcdp could not be set up. Its folder in AppData\Local cannot be written."
if not exist "%program%" goto fail
del "%log%" >nul 2>&1

"%python%" -I launcher\check_python.py >nul 2>&1
if %errorlevel% equ 0 goto start
set "problem=uv could not be fetched."
call :find_uv
if %errorlevel% neq 0 goto fail_with_cause

echo Fetching Python...
rem On an ARM computer too, since not every library has a package for ARM.
call :make_starter only-managed "cpython-3.13-windows-x86_64-none"
if %errorlevel% equ 0 goto start
rem Some firewalls let the libraries through, but not Python.
set "problem=Python could not be fetched."
call :make_starter only-system "cpython-3.13-windows-x86_64-none"
if %errorlevel% neq 0 call :make_starter only-system "cpython-3.12-windows-x86_64-none"
if %errorlevel% neq 0 call :make_starter only-system "cpython-3.11-windows-x86_64-none"
if %errorlevel% neq 0 goto fail_with_cause
echo Python could not be fetched, so rmcdp uses the one on this computer.

:start
del "%log%" >nul 2>&1
"%python%" -I launcher\start.py "%program%" %*
set "status=%errorlevel%"
if %status% equ 0 exit /b 0
set "problem=rmcdp could not be set up."
if %status% equ 70 goto fail_with_cause
if %status% equ 71 goto uv_is_missing
set "problem=rmcdp has stopped. The lines above say why."
goto fail

:uv_is_missing
if defined uv_was_missing goto fail_with_cause
set "uv_was_missing=1"
set "problem=uv could not be fetched."
call :find_uv
if %errorlevel% equ 0 goto start

:fail_with_cause
rem Shows the log, and then the first cause of launcher\causes.txt that it holds.
type "%log%"
set "cause="
for /f "eol=# tokens=1,2 delims=|" %%a in (launcher\causes.txt) do call :try_cause "%%a" "%%b"
if not defined cause set "cause=The lines above say why."
set "problem=%problem% %cause%"
echo.
echo The log is "%log%"

:fail
echo.
echo %problem%
pause
exit /b 1

:try_cause
if defined cause exit /b 0
"%SystemRoot%\System32\find.exe" %1 "%log%" >nul
if %errorlevel% equ 0 set "cause=%~2"
exit /b 0

:find_uv
call uv --version >nul 2>&1
if %errorlevel% equ 0 exit /b 0
echo Fetching uv, the tool that sets up Python for rmcdp...
set "UV_UNMANAGED_INSTALL=%program%\uv"
call powershell -NoProfile -ExecutionPolicy Bypass -Command "irm https://astral.sh/uv/%uv_version%/install.ps1 | iex" >>"%log%" 2>&1
call uv --version >nul 2>&1
if %errorlevel% neq 0 call py -m pip install --quiet --upgrade --target "%program%\uv" "uv==%uv_version%" >>"%log%" 2>&1
call uv --version >>"%log%" 2>&1
if %errorlevel% neq 0 exit /b 1
del "%log%" >nul 2>&1
exit /b 0

:make_starter
rem Its arguments say whose Python to take, and which.
if exist "%program%\starter" rmdir /s /q "%program%\starter"
set "UV_PYTHON_PREFERENCE=%~1"
call uv venv --no-project --python %2 "%program%\starter" >>"%log%" 2>&1
if %errorlevel% neq 0 exit /b 1
"%python%" -I launcher\check_python.py >>"%log%" 2>&1
exit /b %errorlevel%
