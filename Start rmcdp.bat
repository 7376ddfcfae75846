@echo off
rem Windows: double-click this file. See docs\install.md.
setlocal
title rmcdp
rem Unlike cd, pushd also takes a network folder.
pushd "%~dp0"

set "problem=Unpack the whole download first: right-click it and choose Extract All. Keep this file in that folder."
if not exist pyproject.toml goto fail

rem Outside this folder, which may be copied to a cloud drive.
set "program=%LOCALAPPDATA%\rmcdp-program"
set "PATH=%PATH%;%USERPROFILE%\.local\bin;%program%\uv;%program%\uv\bin"
set "UV_PROJECT_ENVIRONMENT=%program%\environment"

call uv --version >nul 2>&1
if %errorlevel% equ 0 goto sync
echo Fetching uv, the tool that sets up Python for rmcdp...
set "UV_UNMANAGED_INSTALL=%program%\uv"
call powershell -NoProfile -ExecutionPolicy Bypass -Command "irm https://astral.sh/uv/install.ps1 | iex"
call uv --version >nul 2>&1
if %errorlevel% equ 0 goto sync
call py -m pip install --quiet --target "%program%\uv" uv
call uv --version >nul 2>&1
if %errorlevel% equ 0 goto sync
set "problem=uv could not be fetched. Check the internet connection, and try again."
goto fail

:sync
if not exist "%UV_PROJECT_ENVIRONMENT%" echo Setting up rmcdp. This needs the internet and a few minutes, once.
set "problem=rmcdp could not be set up. The lines above say why. Check the internet connection, and try again."
call uv sync --no-dev
if %errorlevel% neq 0 goto fail

set "problem=rmcdp has stopped. The lines above say why."
call uv run --no-sync python -m rmcdp %*
if %errorlevel% neq 0 goto fail
exit /b 0

:fail
echo.
echo %problem%
pause
exit /b 1
